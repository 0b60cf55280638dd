import { dirname, join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { copyTree, digestTree, UNREADABLE } from './tree.js';

const MOST_NAMED = 10;

/** The user's work is at stake, so not even an optional subproject may pass over it. */
export class LocalEditsError extends BuildError {
  constructor(message: string, edits: readonly string[], advice: string) {
    const more = edits.length > MOST_NAMED ? [`and ${edits.length - MOST_NAMED} more`] : [];
    super(message, { notes: [...edits.slice(0, MOST_NAMED), ...more, advice] });
  }
}

type Digests = ReadonlyMap<string, string>;

/** The files of a folder that are not as kaon wrote them. One that was deleted holds nothing to lose. */
export function localEdits(present: Digests, written: Digests): string[] {
  return [...present].filter(([path, digest]) => written.get(path) !== digest).map(([path]) => path);
}

export function describeEdit(path: string, written: Digests): string {
  return `${written.has(path) ? 'edited' : 'added'}: ${path}`;
}

function hasRoom(host: Host, root: string, path: string): boolean {
  const kindAt = (place: string): string | undefined => host.status(join(root, place), { followLinks: false })?.kind;
  for (let above = dirname(path); above !== '.'; above = dirname(above)) {
    if ((kindAt(above) ?? 'directory') !== 'directory') return false;
  }
  return kindAt(path) === undefined;
}

/** No file stands for these, and a repository that the user has put in the tree is broken without its own. */
function emptyFolders(host: Host, root: string, below = ''): string[] {
  if (below === '.git' || host.status(join(root, below), { followLinks: false })?.kind !== 'directory') return [];
  const names = host.list(join(root, below));
  return names.length === 0 ? [below] : names.flatMap((name) => emptyFolders(host, root, join(below, name)));
}

export interface Tree {
  readonly folder: string;
  /** What kaon wrote there. */
  readonly files: Digests;
}

/**
 * Copies the files that the user added into the next tree, and gives the edits that it would lose. An edit that the
 * next tree has too, as when it has become a diff, is not lost. Unchanged files keep their dates, and are not rebuilt.
 */
export function carryOver(host: Host, earlier: Tree, next: Tree): string[] {
  const present = digestTree(host, earlier.folder);
  const edits = localEdits(present, earlier.files).filter((path) => next.files.get(path) !== present.get(path));
  const lost = edits.filter(
    (path) => earlier.files.has(path) || present.get(path) === UNREADABLE || !hasRoom(host, next.folder, path),
  );
  if (lost.length > 0) return lost.map((path) => describeEdit(path, earlier.files));
  const unchanged = [...present].filter(([path, digest]) => next.files.get(path) === digest).map(([path]) => path);
  for (const path of [...edits, ...unchanged]) {
    host.remove(join(next.folder, path));
    copyTree(host, join(earlier.folder, path), join(next.folder, path));
  }
  for (const path of emptyFolders(host, earlier.folder)) {
    if (hasRoom(host, next.folder, path)) host.makeDirectory(join(next.folder, path));
  }
  return [];
}
