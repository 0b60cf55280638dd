import { join } from 'node:path';
import { getDefine } from '../toolchain/checks/declarations.js';
import { findLibrary } from '../toolchain/checks/libraries.js';
import type { Prober } from '../toolchain/checks/prober.js';
import { Miss, type Attempt, type Outcome, type Search } from './finder.js';
import type { System } from './system.js';

/** Gives the text of a macro, without the quotes of a string. */
export type MacroReader = (name: string) => string | undefined;

/** The first of these folders' files that is the library. Unless it must be static, a shared one comes first. */
export function libraryFile(
  system: System,
  name: string,
  folders: readonly string[],
  isStatic: boolean,
): string | undefined {
  const files = (isStatic ? ['a'] : ['so', 'a']).flatMap((suffix) => [`lib${name}.${suffix}`, `${name}.${suffix}`]);
  return folders.flatMap((folder) => files.map((file) => join(folder, file))).find((path) => system.isFile(path));
}

/** The argument that links with a library: `-lNAME` if the linker finds it unaided, and otherwise its path. */
export function libraryArgument(
  { request }: Search,
  prober: Prober,
  name: string,
  dirs: readonly string[] = [],
): string | undefined {
  return findLibrary(prober, name, { dirs, kind: request.static ? 'static' : 'prefer-shared', trustFiles: true })?.[0];
}

/** A way to read a header's macros; `undefined` when the compiler does not find the header. */
export function macrosOf(prober: Prober, header: string, args: readonly string[] = []): MacroReader | undefined {
  const options = { prefix: `#include <${header}>`, args };
  if (!prober.succeeds('preprocess', options.prefix, { args }).wait()) return undefined;
  return (name) =>
    getDefine(prober, name, options)
      .wait()
      ?.replace(/^"(.*)"$/, '$1');
}

/** An attempt that works by asking the compiler. */
export function withCompiler(method: Attempt['method'], find: (search: Search, prober: Prober) => Outcome): Attempt {
  return {
    method,
    find: (search) => {
      const prober = search.system.prober(search.request.language);
      return prober ? find(search, prober) : new Miss(`the project has no ${search.request.language ?? 'C'} compiler`);
    },
  };
}

/** Finds libraries that come with a header. */
export function headerAndLibraries(
  search: Search,
  prober: Prober,
  header: string,
  libraries: readonly string[],
  versionOf?: (macro: MacroReader) => string | undefined,
): Outcome {
  const linkArgs: string[] = [];
  for (const name of libraries) {
    const library = libraryArgument(search, prober, name);
    if (library === undefined) return new Miss(`the compiler finds no library '${name}'`);
    linkArgs.push(library);
  }
  const macro = macrosOf(prober, header);
  if (!macro) return new Miss(`the compiler finds no <${header}>`);
  return { linkArgs, version: versionOf?.(macro) ?? 'unknown' };
}
