import { FEATURE_STATES, type OptionDefinition } from './definition.js';

type Extra = Partial<OptionDefinition>;

function text(name: string, value: string, description: string, extra: Extra = {}): OptionDefinition {
  return { name, section: 'core', type: 'string', default: value, description, ...extra };
}

function directory(name: string, value: string, content: string): OptionDefinition {
  return text(name, value, `Where ${content} are installed`, { section: 'directory' });
}

function flag(name: string, value: boolean, description: string, extra: Extra = {}): OptionDefinition {
  return text(name, '', description, { type: 'boolean', default: value, ...extra });
}

function combo(name: string, value: string, choices: readonly string[], description: string): OptionDefinition {
  return text(name, value, description, { type: 'combo', choices });
}

function integer(name: string, value: number, description: string, extra: Extra): OptionDefinition {
  return text(name, '', description, { type: 'integer', default: value, ...extra });
}

function list(name: string, description: string, extra: Extra = {}): OptionDefinition {
  return text(name, '', description, { type: 'array', default: [], ...extra });
}

/** The `debug` and `optimization` that each `buildtype` stands for. `custom` leaves them alone. */
export const BUILD_TYPES: Readonly<Record<string, { readonly debug: boolean; readonly optimization: string }>> = {
  plain: { debug: false, optimization: 'plain' },
  debug: { debug: true, optimization: '0' },
  debugoptimized: { debug: true, optimization: '2' },
  release: { debug: false, optimization: '3' },
  minsize: { debug: true, optimization: 's' },
};

const VISUAL_STUDIOS = ['vs', 'vs2010', 'vs2012', 'vs2013', 'vs2015', 'vs2017', 'vs2019', 'vs2022', 'vs2026'];
const WRAP_MODES = ['default', 'nofallback', 'nodownload', 'forcefallback', 'nopromote'] as const;
export type WrapMode = (typeof WRAP_MODES)[number];

/** The options that every build has. The defaults of some folders depend on the prefix and the system. */
export const BUILTIN_OPTIONS: readonly OptionDefinition[] = [
  combo('auto_features', 'auto', FEATURE_STATES, "What the feature options that are 'auto' become"),
  combo('backend', 'ninja', ['ninja', ...VISUAL_STUDIOS, 'xcode', 'none'], "What runs the build: 'ninja' or 'none'"),
  combo('genvslite', 'vs2022', ['vs2022', 'vs2026'], 'A Visual Studio solution over Ninja builds (unsupported)'),
  combo('buildtype', 'debug', [...Object.keys(BUILD_TYPES), 'custom'], 'A preset for debug and optimization'),
  flag('debug', true, 'Compile with debug information'),
  combo('default_library', 'shared', ['shared', 'static', 'both'], 'What library() builds'),
  combo('default_both_libraries', 'shared', ['shared', 'static', 'auto'], 'Which half of both_libraries() is linked'),
  integer('install_umask', 0o22, "The umask of installed files, in octal, or 'preserve'", { min: 0, max: 0o777 }),
  combo('layout', 'mirror', ['mirror', 'flat'], "How the build folder is laid out; only 'mirror' is supported"),
  combo('namingscheme', 'classic', ['platform', 'classic'], 'How libraries are named; the two agree on Linux'),
  combo('optimization', '0', ['plain', '0', 'g', '1', '2', '3', 's'], 'How hard the compiler optimises'),
  flag('prefer_static', false, 'Look for static libraries before shared ones'),
  flag('strip', false, 'Strip programs and libraries as they are installed'),
  combo('unity', 'off', ['on', 'off', 'subprojects'], 'Compile several sources as one'),
  integer('unity_size', 4, 'How many sources go in one unity file', { min: 2 }),
  combo('warning_level', '1', ['0', '1', '2', '3', 'everything'], 'How much the compiler warns'),
  flag('werror', false, 'Make compiler and linker warnings errors'),
  combo('wrap_mode', 'default', WRAP_MODES, 'When subprojects are fetched and stand in for dependencies'),
  list('force_fallback_for', 'Dependencies and subprojects that are never taken from the system'),
  flag('vsenv', false, "Enter Visual Studio's environment (Windows only)"),
  flag('os2_emxomf', false, 'Write OMF objects (OS/2 only)'),
  flag('pkgconfig.relocatable', false, 'Write .pc files whose prefix is relative to their own place'),
  integer('python.bytecompile', 0, 'The optimisation level of installed bytecode; -1 for none', { min: -1, max: 2 }),
  combo('python.install_env', 'prefix', ['auto', 'prefix', 'system', 'venv'], 'Whose folders Python files go in'),
  text('python.platlibdir', '', 'Where Python extension modules are installed'),
  text('python.purelibdir', '', 'Where pure Python modules are installed'),
  flag('python.allow_limited_api', true, 'Honour the limited_api keyword of extension modules'),
  text('python.build_config', '', 'A build-details.json that describes the Python to build for'),
  list('pkg_config_path', 'Folders that pkg-config searches first', { perMachine: true }),
  list('cmake_prefix_path', 'Prefixes that CMake searches first', { perMachine: true }),
  integer('backend_max_links', 0, 'How many links may run at once; 0 for any number', { section: 'backend', min: 0 }),
  text('prefix', '/usr/local', 'The folder that the other folders are relative to', { section: 'directory' }),
  directory('bindir', 'bin', 'programs'),
  directory('datadir', 'share', 'data files'),
  directory('includedir', 'include', 'headers'),
  directory('infodir', 'share/info', 'info pages'),
  directory('libdir', 'lib', 'libraries'),
  directory('licensedir', '', 'licences and the dependency manifest'),
  directory('libexecdir', 'libexec', 'programs that other programs start'),
  directory('localedir', 'share/locale', 'translations'),
  directory('localstatedir', 'var', 'files that change on one machine'),
  directory('mandir', 'share/man', 'manual pages'),
  directory('sbindir', 'sbin', "administrators' programs"),
  directory('sharedstatedir', 'com', 'files that change and that machines share'),
  directory('sysconfdir', 'etc', 'configuration files'),
  flag('errorlogs', true, 'Print the output of tests that fail', { section: 'test' }),
  flag('stdsplit', true, "Keep a test's standard error apart from its output", { section: 'test' }),
];

const LANGUAGE_PREFIX = /^(c|cpp|cs|cuda|cython|d|fortran|java|linearasm|masm|nasm|objc|objcpp|rust|swift|vala)_/;

/** Such an option may be set before its compiler or backend is known, and even if that never comes. */
export function isToolOptionName(name: string): boolean {
  return LANGUAGE_PREFIX.test(name) || name.startsWith('backend_');
}

/** Whether a project is barred from giving one of its own options this name. */
export function isReservedName(name: string): boolean {
  return isToolOptionName(name) || name.startsWith('b_') || BUILTIN_OPTIONS.some((option) => option.name === name);
}

/** Whether the build machine of a cross build has its own value of this option. */
export function isPerMachine(name: string): boolean {
  return LANGUAGE_PREFIX.test(name) || BUILTIN_OPTIONS.some((option) => option.perMachine && option.name === name);
}
