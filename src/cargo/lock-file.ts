import type { Host } from '../host/host.js';
import { readToml, type TomlTable } from './toml.js';
import { parseVersion } from './version.js';

export interface LockedPackage {
  readonly name: string;
  readonly version: string;
  /** `registry+URL`, `sparse+URL` or `git+URL#COMMIT`. A path package has none. */
  readonly source?: string;
  /** The SHA-256 of a registry crate's archive. */
  readonly checksum?: string;
  /** Of every kind and platform. An entry that `[replace]` overrides appears as its replacement. */
  readonly dependencies: readonly LockedPackage[];
}

export interface LockFile {
  readonly path: string;
  readonly packages: readonly LockedPackage[];
  /** The entries of `[patch]` that nothing depends on. */
  readonly unusedPatches: readonly LockedPackage[];
}

const NEWEST_FORMAT = 4;
const REGENERATE = "restore the file, or delete it and run 'cargo generate-lockfile'";

export function isPackageName(name: string): boolean {
  // The first pattern spares most runs the time to compile the second.
  return /^[\w-]+$/.test(name) || /^[\p{L}\p{N}_-]+$/u.test(name);
}

export function isRegistrySource(source: string | undefined): boolean {
  return /^(registry|sparse)\+/.test(source ?? '');
}

/** The parts of `git+URL?branch=NAME#COMMIT`. `reference` is the query, such as `branch=NAME`, or empty. */
export function parseGitSource(source: string): { url: string; reference: string; commit: string } | undefined {
  if (!source.startsWith('git+')) return undefined;
  const [, url, query = '', commit = ''] = /^git\+([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/.exec(source) ?? [];
  const reference = [...new URLSearchParams(query)].map((pair) => pair.join('=')).join('&');
  return url === undefined ? undefined : { url, reference, commit };
}

/** The `reference` that a table's `branch`, `tag` or `rev` stands for. */
export function gitReference(valueOf: (key: string) => string | undefined): string {
  const key = ['branch', 'tag', 'rev'].find((name) => valueOf(name) !== undefined);
  return key === undefined ? '' : `${key}=${valueOf(key)}`;
}

function readEntry(table: TomlTable, checksums: TomlTable): LockedPackage & { dependencies: LockedPackage[] } {
  const name = table.requiredString('name');
  const version = table.requiredString('version');
  const source = table.string('source');
  if (!isPackageName(name)) throw table.error('name', `'${name}' is not the name of a package`, REGENERATE);
  table.check('version', () => parseVersion(version));
  if (source !== undefined && !isRegistrySource(source) && parseGitSource(source) === undefined) {
    throw table.error('source', `the source '${source}' is neither a registry nor a git repository`, REGENERATE);
  }
  const checksum = table.string('checksum') ?? checksums.string(`checksum ${name} ${version} (${source})`);
  return { name, version, source, checksum: checksum === '<none>' ? undefined : checksum, dependencies: [] };
}

/** Reads a `Cargo.lock` of any format from 1 to 4. Gives `undefined` when there is no such file. */
export function readLockFile(host: Host, path: string): LockFile | undefined {
  const file = readToml(host, path);
  if (file === undefined) return undefined;
  const format = file.integer('version') ?? 1;
  if (format > NEWEST_FORMAT) {
    throw file.error('version', `lock file format ${format} is not supported; the newest known is ${NEWEST_FORMAT}`);
  }
  const checksums = file.table('metadata');
  const tables = [...(file.has('root') ? [file.table('root')] : []), ...file.tables('package')];
  const entries = tables.map((table) => ({ table, locked: readEntry(table, checksums) }));
  const byName = new Map<string, typeof entries>();
  for (const entry of entries) byName.set(entry.locked.name, [...(byName.get(entry.locked.name) ?? []), entry]);

  const find = (from: TomlTable, key: string, reference: string): (typeof entries)[number] => {
    const [, name = '', version, source] = /^(\S+)(?: (\S+))?(?: \((.*)\))?$/.exec(reference) ?? [];
    const named = (byName.get(name) ?? []).filter(({ locked }) => (version ?? locked.version) === locked.version);
    const found =
      named.length === 1
        ? named[0]
        : named.find(({ locked }) => locked.source?.replace(/#.*/, '') === source?.replace(/#.*/, ''));
    if (found === undefined) throw from.error(key, `the lock file has no single entry for '${reference}'`, REGENERATE);
    return found;
  };
  for (const { table, locked } of entries) {
    for (const reference of table.strings('dependencies') ?? []) {
      const entry = find(table, 'dependencies', reference);
      const replacement = entry.table.string('replace');
      locked.dependencies.push((replacement === undefined ? entry : find(entry.table, 'replace', replacement)).locked);
    }
  }
  const unusedPatches = file
    .table('patch')
    .tables('unused')
    .map((table) => readEntry(table, checksums));
  return { path, packages: entries.map(({ locked }) => locked), unusedPatches };
}
