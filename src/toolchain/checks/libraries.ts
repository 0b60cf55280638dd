import { delimiter, join } from 'node:path';
import type { Host } from '../../host/host.js';
import { C_RUNTIME_LIBRARIES } from '../argument-list.js';
import { EMPTY_PROGRAM } from './arguments.js';
import { andThen } from './check.js';
import { sizeOf } from './integers.js';
import type { Prober } from './prober.js';
import type { CheckScheduler } from './scheduler.js';

export type LibraryKind = 'shared' | 'static' | 'prefer-shared' | 'prefer-static';

export interface LibrarySearch {
  /** Searched before the compiler's own folders. */
  readonly dirs?: readonly string[];
  readonly kind?: LibraryKind;
  /** Takes the first file of the right name, without linking against it. */
  readonly trustFiles?: boolean;
}

const SUFFIXES: Readonly<Record<LibraryKind, readonly string[]>> = {
  shared: ['so'],
  static: ['a'],
  'prefer-shared': ['so', 'a'],
  'prefer-static': ['a', 'so'],
};
const SMALL_FILE = 200_000;

/** The size of a pointer in a folder's shared libraries, going by the first small one. */
function pointerSizeIn(host: Host, folder: string): number | undefined {
  for (const name of host.list(folder).filter((entry) => entry.endsWith('.so'))) {
    const path = join(folder, name);
    const status = host.status(path);
    const bytes = status?.kind === 'file' && status.size < SMALL_FILE ? host.readFile(path) : undefined;
    if (bytes && String.fromCharCode(...bytes.subarray(0, 4)) === '\x7fELF') return bytes[4] === 1 ? 4 : 8;
  }
  return undefined;
}

/** For each run, what `pointerSizeIn` has said of a folder. The system's own take long to list. */
const pointerSizesByRun = new WeakMap<CheckScheduler, Map<string, number | undefined>>();

/** The folders in which the compiler looks for libraries, without those for another word size. */
export function libraryDirs(prober: Prober): readonly string[] {
  const { host, scheduler } = prober.site;
  const listing = prober.start('link', EMPTY_PROGRAM, { args: ['-print-search-dirs'] });
  const pointerSize = andThen(sizeOf(prober, 'void *'), Number);
  const listed = /^libraries: =?(.*)$/m.exec(listing.wait().stdout)?.[1]?.split(delimiter) ?? [];
  const present = listed.filter((folder) => host.status(folder)?.kind === 'directory');
  const sizes = pointerSizesByRun.get(scheduler) ?? new Map<string, number | undefined>();
  pointerSizesByRun.set(scheduler, sizes);
  return [...new Set(present.map((folder) => host.realPath(folder)))].filter((folder) => {
    if (!sizes.has(folder)) sizes.set(folder, pointerSizeIn(host, folder));
    return (sizes.get(folder) ?? pointerSize.wait()) === pointerSize.wait();
  });
}

/** The arguments that link with a library, or `undefined` when there is none. */
export function findLibrary(prober: Prober, name: string, search: LibrarySearch = {}): string[] | undefined {
  const { dirs = [], kind = 'prefer-shared', trustFiles = false } = search;
  const links = (arg: string): boolean =>
    prober.succeeds('link', EMPTY_PROGRAM, { args: [arg, '-Wl,--allow-shlib-undefined'] }).wait();
  const isRuntime = C_RUNTIME_LIBRARIES.has(name);
  if ((isRuntime || (dirs.length === 0 && kind === 'prefer-shared')) && links(`-l${name}`)) return [`-l${name}`];
  if (isRuntime) return undefined;

  const fileNames = SUFFIXES[kind].flatMap((suffix) => [`lib${name}.${suffix}`, `${name}.${suffix}`]);
  const findIn = (folders: readonly string[]): string | undefined =>
    folders
      .flatMap((folder) => fileNames.map((fileName) => join(folder, fileName)))
      .find((path) => prober.site.host.status(path)?.kind === 'file' && (trustFiles || links(path)));
  const path = findIn(dirs) ?? findIn(libraryDirs(prober));
  return path === undefined ? undefined : [path];
}
