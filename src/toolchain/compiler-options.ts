import type { OptionValue } from '../graph/project.js';
import type { Compiler, Language } from '../graph/toolchain.js';
import type { OptionDefinition } from '../options/definition.js';
import { wordsFor } from './families/family.js';
import { familyOf } from './families/index.js';
import { LANGUAGES } from './languages.js';

type Row = readonly [name: string, description: string, fallback: OptionValue, choices?: readonly string[]];

function typeOf(fallback: OptionValue): OptionDefinition['type'] {
  if (typeof fallback === 'object') return 'array';
  if (typeof fallback === 'number') return 'integer';
  return typeof fallback === 'boolean' ? 'boolean' : 'string';
}

function define(section: 'base' | 'compiler', [name, description, fallback, choices]: Row): OptionDefinition {
  const type = choices ? 'combo' : typeOf(fallback);
  return { name, section, type, description, default: fallback, choices, perMachine: section === 'compiler' };
}

const BASE_ROWS: readonly Row[] = [
  ['b_asneeded', 'Link only with the shared libraries that are used', true],
  ['b_bitcode', 'Embed bitcode (Apple platforms only)', false],
  ['b_colorout', "When the compiler's messages have colour", 'always', ['auto', 'always', 'never']],
  ['b_coverage', 'Record which lines run', false],
  ['b_lto', 'Optimize at link time', false],
  ['b_lto_mode', 'The kind of link-time optimization', 'default', ['default', 'thin']],
  ['b_lto_threads', 'Threads for link-time optimization; 0 lets the compiler choose', 0],
  ['b_lundef', 'Refuse undefined symbols in shared libraries', true],
  ['b_ndebug', 'Turn assertions off', 'false', ['true', 'false', 'if-release']],
  ['b_pch', 'Precompile headers', true],
  ['b_pgo', 'The stage of profile-guided optimization', 'off', ['off', 'generate', 'use']],
  ['b_pie', 'Make executables position-independent', false],
  ['b_sanitize', 'The sanitizers to build with', []],
  ['b_staticpic', 'Make static libraries position-independent', true],
  ['b_thinlto_cache', 'Keep the results of link-time optimization between builds', false],
  ['b_thinlto_cache_dir', 'Where those results are kept', ''],
  [
    'b_vscrt',
    'The Visual Studio run-time library (Windows only)',
    'from_buildtype',
    ['none', 'md', 'mdd', 'mt', 'mtd', 'from_buildtype', 'static_from_buildtype'],
  ],
];

/** Every `b_*` option, whether or not a compiler of this build has it. */
export const BASE_OPTIONS: readonly OptionDefinition[] = BASE_ROWS.map((row) => define('base', row));

const LANGUAGE_ROWS: Readonly<Partial<Record<Language, readonly Row[]>>> = {
  cpp: [
    ['cpp_eh', 'How exceptions are handled; none turns them off', 'default', ['none', 'default', 'a', 's', 'sc']],
    ['cpp_rtti', 'Keep type information at run time', true],
    ['cpp_debugstl', "Use the standard library's debug mode", false],
  ],
  rust: [
    ['rust_dynamic_std', 'Load the standard library at run time', false],
    ['rust_nightly', 'Whether the compiler must be a nightly one', 'auto', ['enabled', 'disabled', 'auto']],
  ],
  cython: [
    ['cython_version', 'The version of Python that the sources are written in', '3', ['2', '3']],
    ['cython_language', 'The language that Cython translates to', 'c', ['c', 'cpp']],
  ],
};

function standardOption(compiler: Compiler): OptionDefinition[] {
  const { language } = compiler;
  const standards = wordsFor(compiler, familyOf(compiler).standards[language]);
  if (standards.length === 0) return [];
  const isGnu = (name: string): number => Number(name.startsWith('gnu'));
  const choices = ['none', ...standards.toSorted((a, b) => isGnu(a) - isGnu(b))];
  if (language === 'rust') return [define('compiler', ['rust_std', 'The Rust edition', 'none', choices])];
  const description = `The ${LANGUAGES[language].displayName} standard; of a list, the first that the compiler has`;
  return [{ ...define('compiler', [`${language}_std`, description, 'none', choices]), preferenceList: true }];
}

/** The options that a compiler brings, but for `LANG_args` and `LANG_link_args`. */
export function optionsOf(compiler: Compiler): OptionDefinition[] {
  const { baseOptions } = familyOf(compiler);
  return [
    ...BASE_OPTIONS.filter(({ name }) => baseOptions.includes(name)),
    ...standardOption(compiler),
    ...(LANGUAGE_ROWS[compiler.language] ?? []).map((row) => define('compiler', row)),
  ];
}
