import {
  BuildError,
  Module,
  signature,
  str,
  typedKwargs,
  type Args,
  type Call,
  type ModuleDefinition,
  type Value,
} from '../interpreter/module-api.js';
import { EXTENSION_PARAMETERS } from './python/extension-module.js';
import { entryOf, Interpreters } from './python/facts.js';
import { searchInterpreter, type Interpreter } from './python/search.js';

const FIND_PYTHON = signature({ doc: "The machine file's `python3`, else the one on `PATH`.", returns: 'program' });
const EXTENSION_MODULE = signature({
  ...EXTENSION_PARAMETERS,
  doc: 'A `shared_module()` with no prefix in its name. It gets no dependency by itself.',
});
const LANGUAGE_VERSION = signature({ doc: "The major and minor version, such as `'3.11'`.", returns: 'str' });
const SYSCONFIG_PATH = signature({
  doc: 'A path of `sysconfig`, relative to the prefix.',
  returns: 'str',
  positional: { name: str },
});

class Python3Module extends Module {
  readonly typeName = 'python3';
  private python: Interpreter | undefined;

  private interpreter({ project }: Call): Interpreter {
    this.python ??= searchInterpreter(project, new Interpreters(), project.configuredBinary('python3') ?? ['python3']);
    if (!this.python) throw new BuildError('cannot find a working Python 3');
    return this.python;
  }

  @typedKwargs(FIND_PYTHON)
  findPython(call: Call): Value {
    return this.interpreter(call).program;
  }

  @typedKwargs(EXTENSION_MODULE)
  extensionModule({ project, positional, keywords }: Call): Value | undefined {
    return project.invoke('shared_module', positional, new Map([...keywords, ['name_prefix', '']]));
  }

  @typedKwargs(LANGUAGE_VERSION)
  languageVersion(call: Call): string {
    return this.interpreter(call).facts.version;
  }

  @typedKwargs(SYSCONFIG_PATH)
  sysconfigPath(call: Call, { name }: Args<typeof SYSCONFIG_PATH>): string {
    return entryOf<string, never>(this.interpreter(call).facts.installPaths, 'path', name);
  }
}

export const PYTHON3_MODULE: ModuleDefinition = {
  doc: 'The forerunner of the `python` module.',
  since: '0.38.0',
  deprecated: { since: '0.48.0', advice: 'use the python module' },
  create: () => new Python3Module(),
};
