import type { Language } from '../graph/toolchain.js';

export interface LanguageFacts {
  readonly displayName: string;
  /** The suffixes of its sources, without the dot. The first is the usual one. */
  readonly suffixes: readonly [string, ...string[]];
  /** The commands to try when neither a machine file nor the environment names a compiler. */
  readonly defaultCommands: readonly string[];
  /** The variable that names its compiler. */
  readonly variable: string;
}

export const LANGUAGES: Readonly<Record<Language, LanguageFacts>> = {
  c: { displayName: 'C', suffixes: ['c'], defaultCommands: ['cc', 'gcc', 'clang'], variable: 'CC' },
  cpp: {
    displayName: 'C++',
    suffixes: ['cpp', 'cc', 'cxx', 'c++', 'C', 'cppm', 'ixx', 'ino'],
    defaultCommands: ['c++', 'g++', 'clang++'],
    variable: 'CXX',
  },
  nasm: { displayName: 'NASM', suffixes: ['asm', 'nasm'], defaultCommands: ['nasm', 'yasm'], variable: 'NASM' },
  cython: { displayName: 'Cython', suffixes: ['pyx'], defaultCommands: ['cython', 'cython3'], variable: 'CYTHON' },
  rust: { displayName: 'Rust', suffixes: ['rs'], defaultCommands: ['rustc'], variable: 'RUSTC' },
};

export const LANGUAGE_NAMES = Object.keys(LANGUAGES) as readonly Language[];

/** The languages that Meson has and kaon does not, with the suffixes of their sources. */
export const UNSUPPORTED_LANGUAGES: ReadonlyMap<string, readonly string[]> = new Map([
  ['cs', ['cs']],
  ['cuda', ['cu']],
  ['d', ['d', 'di']],
  ['fortran', ['f', 'for', 'ftn', 'fpp', 'f90', 'f95', 'f03', 'f08']],
  ['java', ['java']],
  ['linearasm', ['sa']],
  ['masm', ['masm']],
  ['objc', ['m']],
  ['objcpp', ['mm']],
  ['swift', ['swift']],
  ['vala', ['vala', 'vapi', 'gs']],
]);

/** The first of these that a target uses links it. NASM objects are linked by the compiler of one of them. */
export const LINK_PRIORITY: readonly Language[] = ['cpp', 'c'];

const HEADER_SUFFIXES = new Set(['h', 'hh', 'hpp', 'hxx', 'H', 'ipp', 'moc', 'vapi', 'di']);
const ASSEMBLY_SUFFIXES = new Set(['s', 'S', 'sx']);
const OBJECT_SUFFIXES = new Set(['o', 'obj', 'res']);
const LIBRARY = /\.(?:a|lib|dll|dylib|so(?:\.\d+){0,3})$/;
const LANGUAGE_BY_SUFFIX = new Map(
  LANGUAGE_NAMES.flatMap((language) => LANGUAGES[language].suffixes.map((suffix) => [suffix, language] as const)),
);

export function isLanguage(name: string): name is Language {
  return Object.hasOwn(LANGUAGES, name);
}

function suffixOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') ? path.slice(dot + 1) : '';
}

export function isHeader(path: string): boolean {
  return HEADER_SUFFIXES.has(suffixOf(path));
}

/** Whether it is assembly for the C or C++ compiler, as opposed to NASM. */
export function isAssembly(path: string): boolean {
  return ASSEMBLY_SUFFIXES.has(suffixOf(path));
}

export function isRustSource(path: string): boolean {
  return suffixOf(path) === 'rs';
}

export function isObject(path: string): boolean {
  return OBJECT_SUFFIXES.has(suffixOf(path));
}

export function isLibrary(path: string): boolean {
  return LIBRARY.test(path);
}

/**
 * The language that compiles a file, or `undefined` when it is no source. Assembly goes to the C compiler, or to the
 * C++ one where `available` has only that. The result need not be among `available`.
 */
export function languageOfSource(path: string, available: readonly Language[] = []): Language | undefined {
  const suffix = suffixOf(path);
  if (ASSEMBLY_SUFFIXES.has(suffix)) return available.includes('cpp') && !available.includes('c') ? 'cpp' : 'c';
  return LANGUAGE_BY_SUFFIX.get(suffix) ?? LANGUAGE_BY_SUFFIX.get(suffix.toLowerCase());
}

/** The name of the language of a source that only Meson can compile. */
export function unsupportedLanguageOfSource(path: string): string | undefined {
  const suffix = suffixOf(path).toLowerCase();
  return [...UNSUPPORTED_LANGUAGES].find(([, suffixes]) => suffixes.includes(suffix))?.[0];
}
