import { join } from 'node:path';
import { Miss, type Attempt, type Outcome, type Search } from './finder.js';
import type { CompilerProbe, System } from './system.js';

/** Parts of the C library. They are always left to the linker, since a static one does not mix with a shared libc. */
export const LIBC_PARTS: ReadonlySet<string> = new Set(['m', 'c', 'pthread', 'dl', 'rt', 'execinfo']);

export const EMPTY_PROGRAM = 'int main(void) { return 0; }\n';

/** The first of these folders' files that is the library. Unless it must be static, a shared one comes first. */
export function libraryFile(
  system: System,
  name: string,
  folders: readonly string[],
  isStatic: boolean,
): string | undefined {
  const shared = system.facts.machine.system === 'darwin' ? ['dylib', 'so'] : ['so'];
  const files = [...(isStatic ? [] : shared), 'a'].flatMap((suffix) => [`lib${name}.${suffix}`, `${name}.${suffix}`]);
  for (const folder of folders) {
    const file = files.find((each) => system.isFile(join(folder, each)));
    if (file !== undefined) return join(folder, file);
  }
  return undefined;
}

/** The argument that links with a library: `-lNAME` if the linker finds it unaided, and otherwise its path. */
export function findLibrary(
  { system, request }: Search,
  probe: CompilerProbe,
  name: string,
  folders: readonly string[] = [],
): string | undefined {
  if (LIBC_PARTS.has(name) || (folders.length === 0 && !request.static)) {
    return probe.links(EMPTY_PROGRAM, [`-l${name}`]) ? `-l${name}` : undefined;
  }
  return libraryFile(system, name, [...folders, ...probe.libraryDirs()], request.static);
}

/** An attempt that works by asking the compiler. */
export function withCompiler(
  method: Attempt['method'],
  find: (search: Search, probe: CompilerProbe) => Outcome,
): Attempt {
  return {
    method,
    find: (search) => {
      const probe = search.system.probe(search.request.language);
      return probe ? find(search, probe) : new Miss(`the project has no ${search.request.language ?? 'C'} compiler`);
    },
  };
}

/** Finds libraries that come with a header. `versionOf` gets a way to read the macros of that header. */
export function headerAndLibraries(
  search: Search,
  probe: CompilerProbe,
  header: string,
  libraries: readonly string[],
  versionOf?: (macro: (name: string) => string | undefined) => string | undefined,
): Outcome {
  const linkArgs: string[] = [];
  for (const name of libraries) {
    const library = findLibrary(search, probe, name);
    if (library === undefined) return new Miss(`the compiler finds no library '${name}'`);
    linkArgs.push(library);
  }
  const include = `#include <${header}>\n`;
  if (probe.define('__FILE__', include, []) === undefined) return new Miss(`the compiler finds no <${header}>`);
  const version = versionOf?.((name) => probe.define(name, include, [])?.replace(/^"(.*)"$/, '$1'));
  return { linkArgs, version: version ?? 'unknown' };
}
