import { join } from 'node:path';
import {
  bool,
  BuildError,
  choice,
  createDependency,
  findPkgConfig,
  many,
  required,
  requirementOf,
  signature,
  splitWords,
  str,
  versionMeets,
  type Args,
  type Call,
  type DependencyFields,
  type DependencyObject,
  type Value,
} from '../../interpreter/module-api.js';
import type { PythonFacts } from './facts.js';

export const DEPENDENCY = signature({
  doc: 'The headers of this Python, and its library where that is needed. They come from its pkg-config file, else from `sysconfig`.',
  returns: 'dep',
  keywords: {
    embed: bool.default(false).since('0.53.0').doc('Links the library, for a program that embeds Python.'),
    required,
    disabler: bool.default(false).since('0.60.0').doc('Gives a disabler when it is not found.'),
    version: many(str).doc('Conditions on the version.'),
    method: choice('auto', 'pkg-config', 'system').default('auto'),
    static: bool.optional(),
    native: bool.default(false).doc('Whether pkg-config is asked about the build machine.'),
    include_type: choice('preserve', 'system', 'non-system').default('preserve'),
    not_found_message: str.default('').doc('Shown when it is not found.'),
  },
});

export type PythonQuery = Pick<Args<typeof DEPENDENCY>, 'embed' | 'method' | 'static' | 'native'>;

function fromPkgConfig(call: Call, facts: PythonFacts, query: PythonQuery): DependencyFields | undefined {
  const version = facts.variables['LDVERSION'] ?? facts.version;
  const links = query.embed || facts.linksExtensions;
  const isOwn = String(version).startsWith(facts.version);
  const name = `python-${isOwn ? version : facts.version}${links && versionMeets(facts.version, '>=3.8') ? '-embed' : ''}`;
  const libdir = facts.pkgconfigDir;
  if (libdir === null || !call.project.host.status(join(libdir, `${name}.pc`))) return undefined;
  const found = findPkgConfig(call, name, { libdir, static: query.static, native: query.native });
  // The file of a Python that was moved after it was built names folders that are gone.
  const folders = found?.compileArgs?.filter((arg) => arg.startsWith('-I')).map((arg) => arg.slice(2)) ?? [];
  return folders.length === 0 || hasHeader(call, folders) ? found : undefined;
}

function hasHeader({ project }: Call, folders: readonly string[]): boolean {
  return folders.some((folder) => project.host.status(join(folder, 'Python.h')));
}

function fromSysconfig(call: Call, facts: PythonFacts, query: PythonQuery): DependencyFields | undefined {
  const { includeDirs, library, version, variables } = facts;
  const links = query.embed || facts.linksExtensions;
  if (!hasHeader(call, includeDirs) || (links && library === null)) return undefined;
  const needs = library?.endsWith('.a') ? splitWords(`${variables['LIBS'] ?? ''} ${variables['SYSLIBS'] ?? ''}`) : [];
  return {
    name: 'python',
    kind: 'system',
    version,
    compileArgs: includeDirs.map((folder) => `-I${folder}`),
    linkArgs: links && library !== null ? [library, ...needs] : [],
  };
}

/** Finds the development files of one Python. */
export class PythonDependencies {
  private readonly known = new Map<string, DependencyObject | undefined>();

  constructor(private readonly facts: PythonFacts) {}

  find(call: Call, query: PythonQuery): DependencyObject | undefined {
    const { embed, method, native } = query;
    const key = [embed, method, query.static, native].join();
    if (this.known.has(key)) return this.known.get(key);
    const fields =
      (method === 'system' ? undefined : fromPkgConfig(call, this.facts, query)) ??
      (method === 'pkg-config' ? undefined : fromSysconfig(call, this.facts, query));
    call.project.log.result('Run-time dependency python found', fields !== undefined, fields?.version);
    this.known.set(key, fields && createDependency(call, fields));
    return this.known.get(key);
  }

  missing(): BuildError {
    return new BuildError(`cannot find the development files of Python ${this.facts.version}`, {
      notes: [
        'looked for its pkg-config file, and in the folders that sysconfig names',
        'install a package such as python3-dev',
      ],
    });
  }

  /** Carries out `dependency()`. */
  answer(call: Call, args: Args<typeof DEPENDENCY>): Value | undefined {
    const { project } = call;
    const requirement = requirementOf(args.required);
    const found = requirement.disabled ? undefined : this.find(call, args);
    const unmet = args.version.find((condition) => found && !versionMeets(found.node.version, condition));
    if (found && unmet === undefined) {
      return args.include_type === 'preserve' ? found : project.invokeMethod(found, 'as_system', [args.include_type]);
    }
    if (args.not_found_message !== '') project.invoke('message', [args.not_found_message]);
    if (requirement.required) {
      if (!found) throw this.missing();
      throw new BuildError(`Python is version ${found.node.version}, not ${unmet}`, { argument: 'version' });
    }
    if (args.disabler) return project.invoke('disabler');
    return createDependency(call, { name: 'python', kind: 'not-found', found: false });
  }
}
