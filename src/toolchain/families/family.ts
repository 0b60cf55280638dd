import type { OptionValue } from '../../graph/project.js';
import type { Compiler, Language, Machine } from '../../graph/toolchain.js';
import { compareVersions } from '../../values/version.js';

/** The value that an option has where the arguments are used; `undefined` when there is no such option. */
export type Setting = (name: string) => OptionValue | undefined;

/** Words, each group under the first version of the compiler that has it. */
export type WordsByVersion = readonly (readonly [since: string, words: string])[];

export interface CompileFiles {
  readonly source: string;
  readonly output: string;
  readonly depfile: string;
}

/** How one kind of compiler spells things. A family inherits from another by spreading it. */
export interface Family {
  /** As `get_id()` gives it. */
  readonly id: string;
  readonly languages: readonly Language[];
  /** Finds the version in the output of `--version`, which thereby identifies the family. */
  readonly banner: RegExp;
  /** As `get_argument_syntax()` gives it. Only `gcc` compilers link, run checks and have their arguments reordered. */
  readonly syntax: 'gcc' | 'other';
  readonly baseOptions: readonly string[];
  readonly standards: Readonly<Partial<Record<Language, WordsByVersion>>>;
  /** By the value of the `optimization` option. */
  readonly optimization: Readonly<Record<string, readonly string[]>>;
  readonly werror: readonly string[];
  always(machine: Machine): string[];
  debug(machine: Machine): string[];
  warnings(level: string, compiler: Compiler): string[];
  /** What the language's own options, such as `cpp_rtti`, stand for. */
  languageOptions(setting: Setting, compiler: Compiler): string[];
  /** The end of a compile command. */
  files(files: CompileFiles): string[];
  readonly depfileSuffix: string;
  /** For a compiler that cannot list what it reads while it compiles: the end of a command that prints that list. */
  scan?(files: CompileFiles): string[];
  readonly driver?: Driver;
}

/** What a family has whose command also preprocesses and links. */
export interface Driver {
  /** The names of the archivers that understand its link-time objects, best first. */
  archivers(compiler: Compiler): string[];
  lto(setting: Setting, compiler: Compiler): string[];
  /** What linking needs beside `lto`. `cacheDir` is given when a cache is asked for. */
  ltoLink(setting: Setting, compiler: Compiler, cacheDir: string | undefined): string[];
  readonly profileUse: readonly string[];
  readonly pchSuffix: string;
  usePch(precompiled: string, compiler: Compiler): string[];
  /** Added to a check, so that what the compiler would only warn of makes it fail. */
  strictCheckArgs(compileOnly: boolean): string[];
}

export function isAtLeast(compiler: Compiler, version: string): boolean {
  return compareVersions(compiler.version, version) >= 0;
}

export function wordsFor(compiler: Compiler, table: WordsByVersion = []): string[] {
  return table.flatMap(([since, words]) => (isAtLeast(compiler, since) ? words.trim().split(/\s+/) : []));
}
