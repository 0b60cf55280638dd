import {
  anything,
  below,
  bool,
  file,
  installSources,
  offerInstallDirectory,
  oneOf,
  ProgramObject,
  signature,
  str,
  typedKwargs,
  type Args,
  type ArgsOf,
  type Call,
  type InstallDirectory,
  type Value,
} from '../../interpreter/module-api.js';
import type { ByteCompiler } from './byte-compile.js';
import { DEPENDENCY, type PythonDependencies } from './dependency.js';
import { EXTENSION_MODULE, extensionModule } from './extension-module.js';
import { entryOf, type PythonFacts } from './facts.js';
import { siteDirectory } from './site-directory.js';

const PLACE = {
  pure: bool
    .optional()
    .doc('`false` chooses the folder for compiled code. The default is that of `find_installation()`.'),
  subdir: str.default('').doc('A folder in `site-packages`.'),
};

const INSTALL_SOURCES = signature({
  doc: 'Installs Python sources in `site-packages`.',
  returns: 'data',
  rest: oneOf(str, file),
  keywords: {
    ...PLACE,
    preserve_path: bool.default(false).since('0.64.0').doc('Keeps the folders in the names of the files.'),
    install_tag: str.default('python-runtime').since('0.60.0'),
  },
});
const GET_INSTALL_DIR = signature({ doc: 'Where `install_sources()` installs.', returns: 'str', keywords: PLACE });
const LANGUAGE_VERSION = signature({ doc: "The major and minor version, such as `'3.11'`.", returns: 'str' });

const ENTRY = { positional: { name: str, fallback: anything.optional() }, keepArrays: true, returns: 'any' } as const;
const HAS_ENTRY = { positional: { name: str }, returns: 'bool' } as const;
const GET_PATH = signature({ ...ENTRY, doc: 'A path of `sysconfig`, else the fallback, else an error.' });
const HAS_PATH = signature({ ...HAS_ENTRY, doc: 'Whether `sysconfig` has this path.' });
const GET_VARIABLE = signature({ ...ENTRY, doc: 'A variable of `sysconfig`, else the fallback, else an error.' });
const HAS_VARIABLE = signature({ ...HAS_ENTRY, doc: 'Whether `sysconfig` has this variable.' });

/** An interpreter that was found. All the installation objects for it share this. */
export interface Python {
  readonly program: ProgramObject;
  readonly facts: PythonFacts;
  readonly dependencies: PythonDependencies;
}

/** What `find_installation()` gives: a program with more methods. */
export class PythonInstallation extends ProgramObject {
  override readonly typeName = 'python_installation';
  private readonly facts: PythonFacts;
  private readonly dependencies: PythonDependencies;

  constructor(
    { program, facts, dependencies }: Python,
    private readonly pure: boolean,
    private readonly byteCompiler: ByteCompiler,
  ) {
    super(program.name, program.command, { path: program.path, version: facts.fullVersion });
    this.facts = facts;
    this.dependencies = dependencies;
  }

  private sourceDirectory(call: Call, { pure = this.pure, subdir }: ArgsOf<typeof PLACE>): InstallDirectory {
    this.byteCompiler.schedule(call, this.command, this.facts);
    return below(siteDirectory(call.project, this.facts, pure), subdir);
  }

  @typedKwargs(EXTENSION_MODULE)
  extensionModule(call: Call, args: Args<typeof EXTENSION_MODULE>): Value | undefined {
    return extensionModule(call, args, this.facts, this.dependencies);
  }

  @typedKwargs(DEPENDENCY)
  dependency(call: Call, args: Args<typeof DEPENDENCY>): Value | undefined {
    return this.dependencies.answer(call, args);
  }

  @typedKwargs(INSTALL_SOURCES)
  installSources(call: Call, args: Args<typeof INSTALL_SOURCES>): Value {
    return installSources(call, args.rest, {
      category: 'python',
      directory: this.sourceDirectory(call, args),
      preservePath: args.preserve_path,
      tag: args.install_tag,
    });
  }

  @typedKwargs(GET_INSTALL_DIR)
  getInstallDir(call: Call, args: Args<typeof GET_INSTALL_DIR>): string {
    const directory = this.sourceDirectory(call, args);
    offerInstallDirectory(call, directory);
    return directory.path;
  }

  @typedKwargs(LANGUAGE_VERSION)
  languageVersion(): string {
    return this.facts.version;
  }

  @typedKwargs(GET_PATH)
  getPath(_call: Call, { name, fallback }: Args<typeof GET_PATH>): Value {
    return entryOf(this.facts.paths, 'path', name, fallback);
  }

  @typedKwargs(HAS_PATH)
  hasPath(_call: Call, { name }: Args<typeof HAS_PATH>): boolean {
    return Object.hasOwn(this.facts.paths, name);
  }

  @typedKwargs(GET_VARIABLE)
  getVariable(_call: Call, { name, fallback }: Args<typeof GET_VARIABLE>): Value {
    return entryOf(this.facts.variables, 'variable', name, fallback);
  }

  @typedKwargs(HAS_VARIABLE)
  hasVariable(_call: Call, { name }: Args<typeof HAS_VARIABLE>): boolean {
    return Object.hasOwn(this.facts.variables, name);
  }
}
