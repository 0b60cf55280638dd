import { isAbsolute, join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';
import { NodeHost } from '../../host/node-host.js';
import { unlessInDoubt } from './facts.js';
import { decodePage, encodePage, type Entry } from './page.js';

/** It names the folder of the pages. Raise it when their format changes, or what an entry must rest on. */
const CACHE_VERSION = 1;
const ANY_VERSION = /^checks-v\d+$/;
const PAGE_NAME = /^[0-9a-f]{32}$/;
export const CACHE_LIMIT = 64 << 20;
/** A file takes whole blocks of the disk. */
const BLOCK = 4096;
/** Setups that end together may each miss the other's share of the running total, so it is counted anew this often. */
const SAVES_PER_COUNT = 32;

/** kaon's folder among the user's caches; `undefined` when the environment names none. */
export function cacheFolder({ env }: Host): string | undefined {
  const [own = '', caches = '', home = ''] = [env['KAON_CHECK_CACHE'], env['XDG_CACHE_HOME'], env['HOME']];
  if (isAbsolute(own)) return own;
  if (own !== '' && own !== 'off') {
    throw new BuildError(`KAON_CHECK_CACHE is '${own}', but must be 'off' or an absolute path`);
  }
  if (isAbsolute(caches)) return join(caches, 'kaon');
  return isAbsolute(home) ? join(home, '.cache', 'kaon') : undefined;
}

function onDisk(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK;
}

/**
 * The cache's files. A page holds the answers to the questions that differ only in their code. It is replaced in one
 * step, so there is no lock: of two setups that write it at once, one loses its new answers. A file that cannot
 * be read or written only costs time.
 */
export class CacheStore {
  private readonly folder: string;
  private readonly loaded = new Map<string, Map<string, Entry[]>>();
  private readonly added = new Map<string, Entry[]>();
  private readonly used = new Set<string>();
  private isWritable = true;

  constructor(
    private readonly host: Host,
    private readonly root: string,
    private readonly limit = CACHE_LIMIT,
  ) {
    this.folder = join(root, `checks-v${CACHE_VERSION}`);
  }

  find(page: string, key: string, stands: (entry: Entry) => boolean): Entry | undefined {
    let byKey = this.loaded.get(page);
    if (!byKey) {
      byKey = new Map();
      for (const entry of this.readPage(page)) byKey.set(entry.key, [...(byKey.get(entry.key) ?? []), entry]);
      this.loaded.set(page, byKey);
    }
    const entry = byKey.get(key)?.find(stands);
    if (entry) this.used.add(page);
    return entry;
  }

  add(page: string, entry: Entry): void {
    const entries = this.added.get(page) ?? [];
    entries.push(entry);
    this.added.set(page, entries);
  }

  /** The time by the file system's clock; `undefined` when the cache cannot be written. */
  now(): number | undefined {
    const path = join(this.folder, 'clock');
    if (!this.isWritable) return undefined;
    const time = unlessInDoubt(() => {
      if (this.host.status(path)) this.host.touch(path);
      else this.host.writeFile(path, '');
      return this.host.status(path)?.changedMs;
    });
    this.isWritable = time !== undefined;
    return time;
  }

  /** Writes those of the new entries that pass, and marks the pages that were of use. */
  save(passes: (entry: Entry) => boolean): void {
    let growth = 0;
    for (const page of this.used) unlessInDoubt(() => this.host.touch(join(this.folder, page)));
    for (const [page, entries] of this.added) {
      const path = join(this.folder, page);
      const text = encodePage(page, [...entries.filter(passes).reverse(), ...this.readPage(page)]);
      growth += onDisk(Buffer.byteLength(text)) - onDisk(this.host.status(path)?.size ?? 0);
      this.write(path, text);
    }
    if (this.added.size > 0) unlessInDoubt(() => this.account(growth));
    this.added.clear();
    this.used.clear();
  }

  measure(): { readonly answers: number; readonly bytes: number } {
    const files = this.files();
    const pages = files.filter(({ name }) => PAGE_NAME.test(name));
    return {
      answers: pages.reduce((sum, { name }) => sum + this.readPage(name).length, 0),
      bytes: pages.reduce((sum, { size }) => sum + size, 0),
    };
  }

  /** Removes what any version of kaon has stored of checks, and nothing else. */
  clear(): void {
    for (const name of this.host.list(this.root)) if (ANY_VERSION.test(name)) this.host.remove(join(this.root, name));
  }

  private readText(name: string): string {
    const path = join(this.folder, name);
    const bytes = this.host.status(path)?.kind === 'file' ? unlessInDoubt(() => this.host.readFile(path)) : undefined;
    return bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString() : '';
  }

  private readPage(page: string): Entry[] {
    return decodePage(page, this.readText(page));
  }

  private write(path: string, text: string): void {
    unlessInDoubt(() => {
      if (this.host.status(path)?.kind === 'directory') this.host.remove(path);
      this.host.writeFile(path, text);
    });
  }

  private files(): { name: string; size: number; modifiedMs: number }[] {
    return this.host.list(this.folder).flatMap((name) => {
      const status = this.host.status(join(this.folder, name));
      return status ? [{ name, size: onDisk(status.size), modifiedMs: status.modifiedMs }] : [];
    });
  }

  /** A running total spares most setups a look at every file. */
  private account(growth: number): void {
    const [bytes = NaN, saves = NaN] = /^(\d+) (\d+)$/.exec(this.readText('usage'))?.slice(1).map(Number) ?? [];
    const isWithinLimit = bytes + growth <= this.limit && saves < SAVES_PER_COUNT;
    this.write(join(this.folder, 'usage'), isWithinLimit ? `${bytes + growth} ${saves + 1}` : `${this.prune()} 0`);
  }

  /** If the cache is too large, removes what has gone unused longest until a quarter is free. Gives the new size. */
  private prune(): number {
    const files = this.files().sort((a, b) => a.modifiedMs - b.modifiedMs);
    let total = files.reduce((sum, { size }) => sum + size, 0);
    if (total <= this.limit) return total;
    for (const { name, size } of files) {
      if (total <= this.limit * 0.75) break;
      this.host.remove(join(this.folder, name));
      total -= size;
    }
    return total;
  }
}

/** The user's cache, unless it is turned off, or the host is not the real machine. */
export function openStore(host: Host): CacheStore | undefined {
  if (host.env['KAON_CHECK_CACHE'] === 'off' || !(host instanceof NodeHost)) return undefined;
  const folder = cacheFolder(host);
  return folder === undefined ? undefined : new CacheStore(host, folder);
}
