import { dirname, join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { FileStatus, Host } from '../host.js';
import { isWithin } from '../paths.js';

export type Entry = { readonly mode: number; readonly modifiedMs: number } & (
  | { readonly kind: 'file'; readonly data: Uint8Array }
  | { readonly kind: 'directory' }
  | { readonly kind: 'symlink'; readonly pointsTo: string }
);

/** All that a tree holds, as plain data. No path has a link above its last part. */
export interface TreeContent {
  readonly entries: Map<string, Entry>;
  /** What has been removed, and so no longer shows from the disk. */
  readonly hidden: Set<string>;
}

export interface TreeChanges extends TreeContent {
  readonly removed: readonly string[];
}

/** As in Linux. */
const MAX_LINKS = 40;
const ROOT: FileStatus = { kind: 'directory', size: 0, mode: 0o755, modifiedMs: 0 };

/** Files in memory, which may lie over those of a disk. It only ever reads that disk. */
export class MemoryTree {
  readonly content: TreeContent = { entries: new Map(), hidden: new Set() };

  constructor(private readonly disk: Host | undefined) {}

  changesSince(earlier: TreeContent): TreeChanges {
    const { entries, hidden } = this.content;
    return {
      entries: new Map([...entries].filter(([path, entry]) => earlier.entries.get(path) !== entry)),
      hidden,
      removed: [...earlier.entries.keys()].filter((path) => !entries.has(path)),
    };
  }

  apply(changes: TreeChanges): void {
    const { entries, hidden } = this.content;
    for (const path of changes.removed) entries.delete(path);
    for (const [path, entry] of changes.entries) entries.set(path, entry);
    for (const path of changes.hidden) hidden.add(path);
  }

  /** The path without links. Of a loop of links, it gives one of them. */
  resolve(path: string, followsLast = true): string {
    const rest = resolve('/', path).split('/').reverse();
    let resolved = '/';
    for (let links = 0, name; (name = rest.pop()) !== undefined;) {
      const next = join(resolved, name);
      const follows = (followsLast || rest.length > 0) && links < MAX_LINKS && this.status(next)?.kind === 'symlink';
      if (!follows) {
        resolved = next;
        continue;
      }
      links++;
      const pointsTo = this.readLink(next);
      if (pointsTo.startsWith('/')) resolved = '/';
      rest.push(...pointsTo.split('/').reverse());
    }
    return resolved;
  }

  // The methods below take paths that `resolve` has given.

  status(path: string): FileStatus | undefined {
    const entry = this.content.entries.get(path);
    if (!entry) return this.diskAt(path)?.status(path, { followLinks: false }) ?? (path === '/' ? ROOT : undefined);
    const { kind, mode, modifiedMs } = entry;
    return { kind, mode, modifiedMs, size: kind === 'file' ? entry.data.length : 0 };
  }

  read(path: string, limit?: number): Uint8Array | undefined {
    const entry = this.content.entries.get(path);
    if (!entry) return this.diskAt(path)?.readFile(path, limit);
    if (entry.kind === 'directory') throw new BuildError(`cannot read '${path}': it is a folder`);
    return entry.kind === 'file' ? Buffer.from(entry.data) : undefined;
  }

  readLink(path: string): string {
    const entry = this.content.entries.get(path);
    const pointsTo = entry ? entry.kind === 'symlink' && entry.pointsTo : this.diskAt(path)?.readLink(path);
    if (pointsTo) return pointsTo;
    throw new BuildError(`cannot read the link '${path}': it is not a link`);
  }

  list(path: string): string[] {
    const { entries, hidden } = this.content;
    const prefix = join(path, '/');
    const names = new Set(
      this.diskAt(path)
        ?.list(path)
        .filter((name) => !hidden.has(prefix + name)),
    );
    for (const each of entries.keys()) {
      if (each.startsWith(prefix) && !each.includes('/', prefix.length)) names.add(each.slice(prefix.length));
    }
    return this.status(path)?.kind === 'directory' ? [...names].sort() : [];
  }

  makeDirectory(path: string): void {
    const kind = this.status(path)?.kind;
    if (kind === undefined) this.put(path, { kind: 'directory', mode: 0o755, modifiedMs: Date.now() });
    else if (kind !== 'directory') throw new BuildError(`cannot create the folder '${path}': a file has that name`);
  }

  put(path: string, entry: Entry): void {
    if (entry.kind !== 'directory' && this.status(path)?.kind === 'directory') {
      throw new BuildError(`cannot write '${path}': it is a folder`);
    }
    this.makeDirectory(dirname(path));
    this.content.entries.set(path, entry);
  }

  /** What is at a path, even if only the disk has it. */
  entry(path: string): Entry | undefined {
    const { kind, mode = 0, modifiedMs = 0 } = this.status(path) ?? {};
    if (kind === 'directory') return { kind, mode, modifiedMs };
    if (kind === 'symlink') return { kind, mode, modifiedMs, pointsTo: this.readLink(path) };
    const data = kind && this.read(path);
    return data && { kind: 'file', mode, modifiedMs, data };
  }

  move(from: string, to: string): void {
    const [source, target] = [this.status(from), this.status(to)];
    if (source && from === to) return;
    const isFolder = source?.kind === 'directory';
    const isFree = !target || (isFolder === (target.kind === 'directory') && this.list(to).length === 0);
    if (!source || !isFree || isWithin(from, to) || this.status(dirname(to))?.kind !== 'directory') {
      throw new BuildError(`cannot move '${from}' to '${to}'`);
    }
    this.copy(from, to);
    this.remove(from);
  }

  remove(path: string): void {
    const { entries, hidden } = this.content;
    if (this.diskAt(path)?.status(path, { followLinks: false })) hidden.add(path);
    for (const each of entries.keys()) if (isWithin(path, each)) entries.delete(each);
  }

  private copy(from: string, to: string): void {
    const entry = this.entry(from);
    if (entry) this.put(to, entry);
    for (const name of this.list(from)) this.copy(join(from, name), join(to, name));
  }

  private diskAt(path: string): Host | undefined {
    for (const removed of this.content.hidden) if (isWithin(removed, path)) return undefined;
    return this.disk;
  }
}
