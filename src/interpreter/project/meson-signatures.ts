import { signature, type Signature } from '../../values/signature.js';
import { anything, bool, oneOf, str } from '../../values/types.js';
import { ASSIGNMENT_KEYWORDS, assignments, environmentObject } from '../commands/environment.js';
import { program } from '../commands/program.js';
import { file } from '../files/file.js';
import { executable } from '../targets/objects.js';

function query(returns: string, doc: string, versions: Pick<Signature, 'since' | 'deprecated'> = {}): Signature {
  return { returns, doc, ...versions };
}

export const VERSION = query('str', 'The version of Meson that kaon implements.');
export const BACKEND = query('str', 'The backend: `ninja` or `none`.', { since: '0.37.0' });
export const BUILD_OPTIONS = query(
  'str',
  'The options and machine files that the user gave, as arguments of `setup`.',
  {
    since: '1.1.0',
  },
);
export const CURRENT_SOURCE_DIR = query('str', 'The folder of this build file.');
export const CURRENT_BUILD_DIR = query('str', "The twin of this build file's folder in the build folder.");
export const PROJECT_SOURCE_ROOT = query('str', "This project's top folder.", { since: '0.56.0' });
export const PROJECT_BUILD_ROOT = query('str', "The twin of this project's top folder.", { since: '0.56.0' });
export const GLOBAL_SOURCE_ROOT = query('str', "The main project's top folder.", { since: '0.58.0' });
export const GLOBAL_BUILD_ROOT = query('str', 'The top of the build folder.', { since: '0.58.0' });
export const SOURCE_ROOT = query('str', "The main project's top folder.", {
  deprecated: { since: '0.56.0', advice: 'use project_source_root() or global_source_root()' },
});
export const BUILD_ROOT = query('str', 'The top of the build folder.', {
  deprecated: { since: '0.56.0', advice: 'use project_build_root() or global_build_root()' },
});
export const PROJECT_NAME = query('str', 'The name in `project()`.');
export const PROJECT_VERSION = query('str', 'The version in `project()`, or `undefined`.');
export const PROJECT_LICENSE = query('array[str]', 'The licences in `project()`, or `unknown`.', { since: '0.45.0' });
export const PROJECT_LICENSE_FILES = query('array[file]', 'The licence files in `project()`.', { since: '1.1.0' });
export const IS_CROSS_BUILD = query('bool', 'Whether this project is built for the machine of a cross file.');
export const IS_SUBPROJECT = query('bool', 'Whether another project has loaded this one.');
export const IS_UNITY = query('bool', "Whether the option `unity` applies to this project's targets.");
export const CAN_RUN_HOST_BINARIES = query('bool', 'Whether what is built can run here, directly or under a wrapper.', {
  since: '0.55.0',
});
export const HAS_EXE_WRAPPER = query('bool', 'The old name of `can_run_host_binaries()`.', {
  deprecated: { since: '0.55.0', advice: 'use can_run_host_binaries()' },
});

const native = bool.default(false).doc('Asks about the build machine, and so the native file.');
const PROPERTY = {
  positional: { name: str, fallback: anything.optional() },
  returns: 'any',
  keepArrays: true,
} as const;

export const GET_EXTERNAL_PROPERTY = signature({
  ...PROPERTY,
  doc: "An entry of the machine file's `[properties]`, or the fallback when there is none.",
  keywords: { native },
  since: '0.54.0',
});
export const GET_CROSS_PROPERTY = signature({
  ...PROPERTY,
  doc: 'The old form of `get_external_property()`.',
  deprecated: { since: '0.58.0', advice: 'use get_external_property()' },
});
export const HAS_EXTERNAL_PROPERTY = signature({
  doc: "Whether the machine file's `[properties]` has this entry.",
  returns: 'bool',
  positional: { name: str },
  keywords: { native },
  since: '0.58.0',
});
export const OVERRIDE_FIND_PROGRAM = signature({
  doc: 'Makes every later `find_program()` of this name, in any project, give this program.',
  positional: { name: str, program: oneOf(file, program, executable) },
  keywords: { native: bool.default(false).since('1.12.0').doc('Overrides it for the build machine.') },
  since: '0.46.0',
});
export const ADD_DEVENV = signature({
  doc: 'Adds to the environment of `kaon devenv`.',
  positional: { variables: oneOf(environmentObject, assignments) },
  keywords: ASSIGNMENT_KEYWORDS,
  keepArrays: true,
  since: '0.58.0',
});
