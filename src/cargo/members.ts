import { dirname, join, resolve } from 'node:path';
import type { Host } from '../host/host.js';
import { isWithin } from '../host/paths.js';
import { isExcluded, packageSection, type ManifestReader } from './manifest.js';
import type { Package } from './model.js';
import type { TomlTable } from './toml.js';

const GLOB = /[*?[]/;

function globPattern(part: string): RegExp {
  const source = part.replace(/\[(!?)(\]?[^\]]*)\]|[^]/gu, (text, not?: string, set?: string) => {
    if (set) return `[${not ? '^' : ''}${set.replace(/[\\^[\]]/g, '\\$&')}]`;
    return text === '*' ? '.*' : text === '?' ? '.' : text.replace(/[$()+.[\\\]^{|}]/g, '\\$&');
  });
  return new RegExp(`^${source}$`, 'su');
}

function expandGlob(host: Host, dir: string, [part, ...rest]: readonly string[]): string[] {
  if (part === undefined) return [dir];
  if (!GLOB.test(part)) return expandGlob(host, join(dir, part), rest);
  const folders = (names: readonly string[], followLinks: boolean): string[] =>
    names.map((name) => join(dir, name)).filter((path) => host.status(path, { followLinks })?.kind === 'directory');
  if (part === '**') {
    const below = folders(host.list(dir), false).flatMap((path) => expandGlob(host, path, [part, ...rest]));
    return [...expandGlob(host, dir, rest), ...below];
  }
  const pattern = globPattern(part);
  const matching = host.list(dir).filter((name) => pattern.test(name));
  return folders(matching, true).flatMap((path) => expandGlob(host, path, rest));
}

export interface MemberFolders {
  readonly all: readonly string[];
  readonly listed: readonly string[];
  /** Absent when the manifest has no `default-members`. */
  readonly defaults?: readonly string[];
}

/** The folders of a workspace's members. `load` reads the package in one. */
export function findMembers(
  host: Host,
  reader: ManifestReader,
  root: TomlTable,
  load: (dir: string) => Package,
): MemberFolders {
  const top = dirname(root.file);
  const table = root.table('workspace');
  const expand = (key: string, pattern: string): string[] => {
    if (!GLOB.test(pattern)) {
      if (reader.file(resolve(top, pattern))) return [resolve(top, pattern)];
      throw table.error(key, `the member '${pattern}' has no Cargo.toml`, `create it, or take it out of '${key}'`);
    }
    try {
      const found = expandGlob(host, pattern.startsWith('/') ? '/' : top, pattern.split('/'));
      return found.filter((dir) => !isExcluded(root, dir) && reader.file(dir));
    } catch (error) {
      throw error instanceof SyntaxError ? table.error(key, `'${pattern}' is not a valid pattern`) : error;
    }
  };
  const hasPackage = (dir: string): boolean => packageSection(reader.requiredFile(dir)) !== undefined;
  const folders = (key: string, patterns: readonly string[]): string[] =>
    patterns.flatMap((pattern) => expand(key, pattern)).filter((dir) => dir !== top || hasPackage(dir));

  const patterns = ['.', ...(table.strings('members') ?? [])];
  const all = new Set(folders('members', patterns));
  for (const dir of root.has('workspace') ? all : []) {
    for (const { path } of load(dir).dependencies) {
      if (path !== undefined && isWithin(top, path) && !isExcluded(root, path) && reader.file(path)) all.add(path);
    }
  }
  const defaultPatterns = table.strings('default-members');
  const defaults = defaultPatterns && folders('default-members', defaultPatterns);
  const stranger = defaults?.find((dir) => !all.has(dir));
  if (stranger !== undefined) {
    throw table.error('default-members', `${stranger} is a default member, but no member`, "add it to 'members'");
  }
  const plain = patterns.filter((pattern) => !GLOB.test(pattern));
  return { all: [...all], listed: [...new Set(folders('members', plain))], defaults };
}
