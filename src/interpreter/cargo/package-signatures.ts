import { signature } from '../../values/signature.js';
import { bool, choice, int, many, oneOf, str } from '../../values/types.js';
import { dependsList } from '../commands/command-words.js';
import { environmentValue } from '../commands/environment.js';
import { dependency } from '../dependencies/dependency-object.js';
import { file } from '../files/file.js';
import { buildOutput } from '../files/target-object.js';
import {
  EXECUTABLE_KEYWORDS,
  LIBRARY_KEYWORDS,
  SHARED_LIBRARY_KEYWORDS,
  SHARED_MODULE_KEYWORDS,
  TARGET_KEYWORDS,
} from '../targets/keywords.js';
import { structuredSources } from '../targets/objects.js';

const abi = choice('rust', 'c', 'proc-macro')
  .optional()
  .doc('Needed only when the crate types have more than one ABI.');
const cfg = many(str).extension().doc('Each is given to the compiler with `--cfg`.');
const NAME_AND_SOURCES = { name: oneOf(str, structuredSources).optional(), structure: structuredSources.optional() };

/** The package settles the machine and the crate type. */
function forPackage<K extends typeof TARGET_KEYWORDS>({
  native,
  rust_crate_type,
  ...keywords
}: K): Omit<K, 'native' | 'rust_crate_type'> & { cfg: typeof cfg } {
  return { ...keywords, cfg };
}

/** These go to `test()`, and the others to the executable. */
export const RUN_KEYWORDS = {
  args: many(oneOf(str, file, buildOutput)),
  depends: dependsList,
  env: environmentValue.default([]),
  priority: int.default(0),
  suite: many(str).doc("Labels, besides the package's name."),
  timeout: int.default(0).doc('In seconds. As with Cargo, there is no limit unless one is given.'),
  verbose: bool.default(false),
  workdir: str.optional().doc("The default is the package's folder."),
};

const isParallel = bool.default(true);
const PROGRAMS = { returns: 'dict[exe]', extension: true, rest: str } as const;

export const NAME = signature({ doc: "The package's name.", returns: 'str' });
export const VERSION = signature({ doc: "The package's version.", returns: 'str' });
export const API = signature({ doc: 'The version up to its first part that is not zero.', returns: 'str' });
export const FEATURES = signature({ doc: 'The features that are on.', returns: 'array[str]' });
export const ALL_FEATURES = signature({ doc: 'The features that the package has.', returns: 'array[str]' });
export const DEPENDENCY = signature({
  doc: "The package's library, as a dependency.",
  returns: 'dep',
  keywords: { rust_abi: abi },
});
export const TOOL = signature({
  name: 'executable',
  doc: "One of the package's binaries, built for the build machine. The name may be left out if there is only one.",
  returns: 'exe',
  extension: true,
  positional: { name: str.optional() },
  keywords: { features: many(str).doc('Features to turn on, besides those that the binary requires.') },
});
export const RUST_ARGS = signature({
  doc: "The compiler's arguments for the package's features and lints.",
  returns: 'array[str]',
});
export const RUSTC_ARGS = signature({ doc: 'The same as `rust_args()`.', returns: 'array[str]', extension: true });
export const ENV = signature({
  doc: 'The `CARGO_*` variables that the package is compiled with.',
  returns: 'dict[str]',
});
export const RUST_DEPENDENCY_MAP = signature({
  doc: 'The names that its code knows crates by, for the keyword of the same name.',
  returns: 'dict[str]',
});
export const DEPENDENCIES = signature({
  doc: 'What the package depends on. A library that has not been declared is built.',
  returns: 'array[dep]',
  keywords: {
    dependencies: bool.default(true).doc('The crates under `[dependencies]`.'),
    dev_dependencies: bool.default(false),
    build_dependencies: bool.default(false).extension().doc('These are for the build machine.'),
    system_dependencies: bool.default(true).doc('The libraries under `[package.metadata.system-deps]`.'),
  },
});
export const LIBRARY = signature({
  doc: "Builds the package's library: static, shared or both, as its crate types say.",
  returns: 'lib',
  positional: NAME_AND_SOURCES,
  keywords: forPackage(LIBRARY_KEYWORDS),
});
export const SHARED_MODULE = signature({
  doc: "Builds the package's `cdylib` as a plug-in.",
  returns: 'lib',
  positional: NAME_AND_SOURCES,
  keywords: forPackage(SHARED_MODULE_KEYWORDS),
});
export const PROC_MACRO = signature({
  doc: "Builds the package's procedural macros.",
  returns: 'lib',
  positional: NAME_AND_SOURCES,
  keywords: forPackage(SHARED_LIBRARY_KEYWORDS),
});
export const OVERRIDE_DEPENDENCY = signature({
  doc: "Makes a dependency stand for the package's library, in `dependency()` and for other crates.",
  positional: { dep: dependency },
  keywords: { rust_abi: abi },
});
export const EXECUTABLE = signature({
  doc: "Builds one of the package's binaries. The name may be left out if there is only one.",
  returns: 'exe',
  positional: NAME_AND_SOURCES,
  keywords: forPackage(EXECUTABLE_KEYWORDS),
});
export const EXECUTABLES = signature({
  ...PROGRAMS,
  doc: 'Builds the binaries that are named, or all those whose required features are on.',
  keywords: forPackage(EXECUTABLE_KEYWORDS),
});
export const EXAMPLES = signature({
  ...EXECUTABLES,
  doc: 'Builds the examples that are named, or all, in the folder `examples`.',
});
export const BENCHMARKS = signature({
  ...PROGRAMS,
  doc: 'Declares the benchmarks that are named, or all of them.',
  keywords: { ...forPackage(EXECUTABLE_KEYWORDS), ...RUN_KEYWORDS },
});
export const TESTS = signature({
  ...PROGRAMS,
  doc: 'Declares the unit and integration tests of the targets that are named, or all that `cargo test` would run.',
  keywords: { ...BENCHMARKS.keywords, is_parallel: isParallel },
});
export const DOCTEST = signature({
  doc: "Declares a test, in the suite `doc`, that runs the examples in the library's comments.",
  extension: true,
  keywords: {
    ...RUN_KEYWORDS,
    args: many(str).doc('For the test harness.'),
    workdir: str.optional().doc("Where the examples run. The default is the package's folder."),
    is_parallel: isParallel,
    cfg,
    rust_args: many(str),
    dependencies: TARGET_KEYWORDS.dependencies,
    link_with: TARGET_KEYWORDS.link_with,
    link_whole: TARGET_KEYWORDS.link_whole,
  },
});
