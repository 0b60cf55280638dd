import {
  bool,
  BuildError,
  listOf,
  Module,
  ProgramObject,
  required,
  requirementOf,
  signature,
  str,
  typedKwargs,
  type Args,
  type Call,
  type ModuleContext,
  type ModuleDefinition,
  type Value,
} from '../../interpreter/module-api.js';
import { readBuildConfig } from './build-config.js';
import { ByteCompiler } from './byte-compile.js';
import { PythonDependencies } from './dependency.js';
import { Interpreters } from './facts.js';
import { PythonInstallation, type Python } from './installation.js';
import { searchInterpreter } from './search.js';

const FIND_INSTALLATION = signature({
  doc: "Finds a Python: the machine file's `python` if it has one, else the program of this name or path, else `python3`.",
  returns: 'python_installation',
  positional: { name: str.default('') },
  keywords: {
    required,
    disabler: bool.default(false).since('0.49.0').doc('Gives a disabler when it is not found.'),
    modules: listOf(str).default([]).since('0.51.0').doc('Modules that it must be able to import.'),
    pure: bool.default(true).since('0.64.0').doc('The default for `pure` in its methods.'),
  },
});

const IMPORT = 'import sys; sys.path = [p for p in sys.path if p]; __import__(sys.argv[1])';

function missingModules({ host, log }: ModuleContext, { program }: Python, modules: readonly string[]): string[] {
  const imports = modules.map((name) => ({
    name,
    run: host.start({ argv: [...program.command, '-c', IMPORT, name] }),
  }));
  return imports.flatMap(({ name, run }) => {
    const found = run.wait().status === 0;
    log.result(`Python module ${name} found`, found);
    return found ? [] : [name];
  });
}

class PythonModule extends Module {
  readonly typeName = 'python';
  private readonly interpreters = new Interpreters();
  private readonly byteCompiler = new ByteCompiler();
  private readonly searched = new Map<string, Python | undefined>();

  private search(project: ModuleContext, name: string): { label: string; python?: Python } {
    const config = readBuildConfig(project);
    const command = project.configuredBinary('python') ?? [name || (config?.interpreter ?? 'python3')];
    const label = command.join(' ');
    if (!this.searched.has(label)) {
      const interpreter = searchInterpreter(project, this.interpreters, command);
      const facts = interpreter && { ...interpreter.facts, ...config?.facts };
      this.searched.set(label, facts && { ...interpreter, facts, dependencies: new PythonDependencies(facts) });
    }
    return { label, python: this.searched.get(label) };
  }

  @typedKwargs(FIND_INSTALLATION)
  findInstallation(call: Call, args: Args<typeof FIND_INSTALLATION>): Value | undefined {
    const { project } = call;
    const requirement = requirementOf(args.required);
    if (requirement.disabled) project.log.status(`Python skipped: feature ${requirement.feature} disabled`);
    else {
      const { label, python } = this.search(project, args.name);
      const missing = python ? missingModules(project, python, args.modules) : [];
      if (python && missing.length === 0) return new PythonInstallation(python, args.pure, this.byteCompiler);
      if (requirement.required && python) {
        throw new BuildError(`'${python.program.path}' cannot import ${missing.join(', ')}`, { argument: 'modules' });
      }
      if (requirement.required) {
        throw new BuildError(`cannot find a working Python named '${label}'`, {
          notes: ['put it on PATH, or name it as python in the [binaries] section of a machine file'],
        });
      }
    }
    return args.disabler ? project.invoke('disabler') : new ProgramObject(args.name || 'python', []);
  }
}

export const PYTHON_MODULE: ModuleDefinition = {
  doc: 'Finds Python, builds extension modules and installs packages.',
  since: '0.46.0',
  create: () => new PythonModule(),
  objects: { python_installation: PythonInstallation },
};
