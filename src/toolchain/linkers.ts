import type { Linker } from '../graph/toolchain.js';

export interface LinkerFacts {
  /** Finds the version in what `-Wl,-v` prints, which thereby identifies the linker. */
  readonly banner: RegExp;
  /** The argument that a ThinLTO cache folder is appended to. Absent when the linker has no ThinLTO. */
  readonly thinLtoCache?: string;
}

/** By id, in the order in which their banners are tried: the others call themselves compatible with GNU ld. */
const LINKERS: Readonly<Record<string, LinkerFacts>> = {
  'ld.mold': { banner: /^mold (\d+(?:\.\d+)+)/m, thinLtoCache: '-Wl,--thinlto-cache-dir=' },
  'ld.lld': { banner: /\bLLD (\d+(?:\.\d+)+)/, thinLtoCache: '-Wl,--thinlto-cache-dir=' },
  'ld.gold': { banner: /^GNU gold \(.*?(\d+(?:\.\d+)+)/m, thinLtoCache: '-Wl,-plugin-opt,cache-dir=' },
  'ld.bfd': { banner: /^GNU ld (?:\(.*\) |version )(\d+(?:\.\d+)+)/m },
};

export const LINKER_IDS: readonly string[] = Object.keys(LINKERS);

export function linkerFacts({ id }: Linker): Partial<LinkerFacts> {
  return LINKERS[id] ?? {};
}

export function identifyLinker(output: string, selectArgs: readonly string[]): Linker | undefined {
  for (const [id, { banner }] of Object.entries(LINKERS)) {
    const version = banner.exec(output)?.[1];
    if (version !== undefined) return { id, version, selectArgs };
  }
  return undefined;
}
