import { optionSettings } from '../../options/assignment.js';
import type { ArgsOf } from '../../values/signature.js';
import { anything, array, bool, choice, dictOf, int, many, oneOf, str, Type } from '../../values/types.js';
import { buildSubdir } from '../commands/output-names.js';
import { dependency } from '../dependencies/dependency-object.js';
import { file } from '../files/file.js';
import { includeValue } from '../files/include-directories.js';
import { pathValue, sourceValue } from '../files/inputs.js';
import { installMode } from '../install/mode.js';
import type { CrateOptions } from './crate.js';
import { linkable } from './libraries.js';
import { extractedObjects, structuredSources } from './objects.js';

/** The type of a build target's sources. */
export const targetSource = oneOf(sourceValue, extractedObjects, structuredSources);

const compilerArgs = many(oneOf(str, file));
const precompiledHeader = many(str).doc('A header to precompile, and to include ahead of every source.');

/** `[]` stands for the usual prefix or suffix. */
const namePart: Type<string | undefined> = oneOf(
  str,
  array.check((items) => (items.length > 0 ? 'must be a string, or [] for the usual one' : undefined)),
)
  .map((part) => (typeof part === 'string' ? part : undefined))
  .optional();

/** Meson still takes `''` for some empty lists. */
function manyOrEmptyString<T>(item: Type<T>): Type<readonly T[]> {
  const list = many(item);
  return new Type(
    list.name,
    (value, reading) => {
      if (value === '') reading.notices.usesAccident(`'' as ${reading.label}`, 'write []', reading.argument);
      return list.read(value === '' ? [] : value, reading);
    },
    list.traits,
  );
}

/** Keywords that Meson applies only to other languages' sources or on other systems, so that portable projects have them. */
function elsewhere<const Name extends string>(where: string, ...names: Name[]): Record<Name, Type<unknown>> {
  const type = anything.optional().doc(`Applies only ${where}.`);
  return Object.fromEntries(names.map((name) => [name, type])) as Record<Name, typeof type>;
}

const OTHER_LANGUAGES = ['cs', 'cuda', 'd', 'fortran', 'java', 'linearasm', 'masm', 'objc', 'objcpp', 'swift', 'vala'];
const TO_OTHER_LANGUAGES = 'to languages that kaon does not build';

function ofOtherLanguages(...endings: string[]): object {
  return elsewhere(
    TO_OTHER_LANGUAGES,
    ...OTHER_LANGUAGES.flatMap((language) => endings.map((ending) => `${language}_${ending}`)),
  );
}

export const TARGET_KEYWORDS = {
  sources: many(targetSource).doc('More sources.'),
  objects: many(oneOf(extractedObjects, sourceValue)).doc('Object files to link in.'),
  extra_files: many(oneOf(str, file)).doc('Files that only editors show.'),
  c_args: compilerArgs,
  cpp_args: compilerArgs,
  nasm_args: compilerArgs,
  cython_args: compilerArgs,
  rust_args: compilerArgs,
  rust_crate_type: choice('bin', 'lib', 'rlib', 'dylib', 'cdylib', 'staticlib', 'proc-macro')
    .optional()
    .deprecated('1.3.0', 'use rust_abi, or rust.proc_macro()'),
  rust_env: dictOf(str)
    .check((variables) =>
      [...variables.keys()].some((name) => !/^[^=]+$/.test(name))
        ? "needs names that are not empty and have no '='"
        : undefined,
    )
    .default(new Map())
    .extension()
    .doc('Variables for `rustc`, which the code reads with `env!`.'),
  rust_dependency_map: dictOf(str)
    .default(new Map())
    .since('1.2.0')
    .doc('The names that its Rust code knows crates by, under the name of each crate or target.'),
  c_pch: precompiledHeader,
  cpp_pch: precompiledHeader,
  include_directories: many(includeValue),
  implicit_include_directories: bool
    .default(true)
    .since('0.42.0')
    .doc('Whether the current source and build folders are searched.'),
  dependencies: manyOrEmptyString(dependency),
  depend_files: many(oneOf(str, file)).doc('Files whose change compiles every source again.'),
  link_with: manyOrEmptyString(linkable),
  link_whole: manyOrEmptyString(linkable).since('0.40.0').doc('Static libraries that are linked in full, used or not.'),
  link_args: manyOrEmptyString(str),
  link_early_args: many(str).since('1.11.0').doc('Link arguments that go ahead of the objects.'),
  link_depends: many(pathValue).doc('Files whose change links it again, such as a linker script.'),
  link_language: choice('c', 'cpp', 'rust').optional().since('0.51.0').doc('Whose compiler links it.'),
  gnu_symbol_visibility: choice('', 'default', 'internal', 'hidden', 'protected', 'inlineshidden')
    .default('')
    .since('0.48.0'),
  override_options: optionSettings.since('0.40.0').doc('Option values for this target alone.'),
  native: bool.default(false).doc('Build it for the build machine.'),
  build_by_default: bool.default(true).since('0.38.0'),
  build_subdir: buildSubdir,
  build_rpath: str.default('').since('0.42.0').doc('Added to the rpath in the build folder.'),
  name_prefix: namePart,
  name_suffix: namePart.check((suffix) =>
    suffix === '' ? 'must not be empty; leave it out for the usual one' : undefined,
  ),
  install: bool.default(false),
  install_dir: many(oneOf(str, bool)),
  install_mode: installMode,
  install_rpath: str.default('').doc('The rpath once it is installed.'),
  install_tag: str.optional().since('0.60.0'),
  ...ofOtherLanguages('args'),
  ...elsewhere(
    TO_OTHER_LANGUAGES,
    ...['d_debug', 'd_import_dirs', 'd_module_versions', 'd_unittest'],
    ...['swift_interoperability_mode', 'swift_module_name', 'vala_gir', 'vala_header', 'vala_vapi', 'resources'],
    ...['install_vala_gir', 'install_vala_header', 'install_vala_vapi'],
  ),
};

const EXECUTABLE_ONLY = {
  export_dynamic: bool.optional().since('0.45.0').doc('Lets the modules that it loads use its symbols.'),
  implib: oneOf(bool, str)
    .optional()
    .since('0.42.0')
    .doc('Implies `export_dynamic`; on Windows it names the import library.'),
  pie: bool.optional().since('0.49.0').doc('Make it position-independent. The default is `b_pie`.'),
  ...elsewhere('on Windows', 'win_subsystem', 'vs_module_defs'),
  gui_app: bool.optional().deprecated('0.56.0', 'use win_subsystem').doc('Applies only on Windows.'),
  android_exe_type: choice('executable').optional().since('1.8.0').doc('Android applications are not supported.'),
};

const rustAbi = choice('rust', 'c')
  .optional()
  .since('1.3.0')
  .doc('Whether a Rust library is for other crates or for C.');

const STATIC_ONLY = {
  pic: bool.optional().since('0.36.0').doc('Make it position-independent. The default is `b_staticpic`.'),
  prelink: bool.default(false).since('0.57.0').doc('Link its objects into one first.'),
  rust_abi: rustAbi,
};

const MODULE_ONLY = {
  ...elsewhere('on Windows', 'win_subsystem', 'vs_module_defs'),
  rust_abi: rustAbi,
};

const SHARED_ONLY = {
  version: str
    .check((text) => (/^\d+(\.\d+){0,2}$/.test(text) ? undefined : `must have the form X.Y.Z, not '${text}'`))
    .optional(),
  soversion: oneOf(str, int)
    .map(String)
    .optional()
    .doc('The version in its soname. The default is the first part of `version`.'),
  ...elsewhere('on macOS', 'darwin_versions'),
  ...elsewhere('on OS/2', 'shortname'),
  ...MODULE_ONLY,
};

const staticArgs = compilerArgs.since('1.3.0').doc('Only for the static library.');
const sharedArgs = compilerArgs.since('1.3.0').doc('Only for the shared library.');
const EITHER_LIBRARY = {
  c_static_args: staticArgs,
  cpp_static_args: staticArgs,
  nasm_static_args: staticArgs,
  cython_static_args: staticArgs,
  rust_static_args: staticArgs,
  c_shared_args: sharedArgs,
  cpp_shared_args: sharedArgs,
  nasm_shared_args: sharedArgs,
  cython_shared_args: sharedArgs,
  rust_shared_args: sharedArgs,
  ...ofOtherLanguages('static_args', 'shared_args'),
};

export const EXECUTABLE_KEYWORDS = { ...TARGET_KEYWORDS, ...EXECUTABLE_ONLY };
export const STATIC_LIBRARY_KEYWORDS = { ...TARGET_KEYWORDS, ...STATIC_ONLY };
export const SHARED_LIBRARY_KEYWORDS = { ...TARGET_KEYWORDS, ...SHARED_ONLY };
export const SHARED_MODULE_KEYWORDS = { ...TARGET_KEYWORDS, ...MODULE_ONLY };
export const LIBRARY_KEYWORDS = { ...TARGET_KEYWORDS, ...STATIC_ONLY, ...SHARED_ONLY, ...EITHER_LIBRARY };
export const ANY_TARGET_KEYWORDS = { ...LIBRARY_KEYWORDS, ...EXECUTABLE_ONLY };

/** The arguments of a target of any kind. Those that its function does not take are absent. */
export type TargetArgs = ArgsOf<typeof TARGET_KEYWORDS> &
  Partial<ArgsOf<typeof ANY_TARGET_KEYWORDS>> & {
    readonly name: string;
    readonly rest: ArgsOf<typeof TARGET_KEYWORDS>['sources'];
    readonly crate?: CrateOptions;
  };
