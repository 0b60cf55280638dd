import { join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { sha256OfFile } from '../host/digest.js';
import type { Host } from '../host/host.js';
import type { FileMemo } from './file-memo.js';
import { readLockFile, type LockedPackage } from './lock-file.js';
import { CrateSources } from './sources.js';
import { isTable, readToml, type TomlTable } from './toml.js';

/** The packages that a manifest may need on any platform, and outside its tests. */
function commonDependencies(manifest: TomlTable): Set<unknown> {
  const entries = ['dependencies', 'build-dependencies'].flatMap((key) => Object.entries(manifest.table(key).data));
  return new Set(entries.map(([name, value]) => (isTable(value) ? (value['package'] ?? name) : name)));
}

function* readFiles(host: Host, dir: string, memo: FileMemo): Generator<void> {
  const root = memo.readEarly(join(dir, 'Cargo.toml'), readToml);
  yield;
  const lock = memo.readEarly(join(dir, 'Cargo.lock'), readLockFile);
  if (!root || !lock) return;
  const sources = new CrateSources(host, dir);
  const manifestOf = ({ name, source }: LockedPackage, folder: string | undefined): TomlTable | undefined => {
    if (folder !== undefined) return memo.readEarly(`${folder}/Cargo.toml`, readToml);
    return source === undefined && name === root.table('package').get('name') ? root : undefined;
  };
  const queue = new Set(lock.packages.filter(({ source }) => source === undefined));
  for (const locked of queue) {
    yield;
    const copy = sources.likelyCopy(locked);
    if (copy) memo.readEarly(copy.archive, sha256OfFile);
    const manifest = manifestOf(locked, copy?.dir);
    const names = manifest && commonDependencies(manifest);
    for (const next of locked.dependencies) if (names?.has(next.name) ?? locked.source === undefined) queue.add(next);
  }
}

/**
 * Reads, a crate at each step, the files that resolving the workspace in a folder is likely to need. It starts no
 * process and reports nothing: a fault ends it, and is met again if the file is really needed.
 */
export function* readAhead(host: Host, dir: string, memo: FileMemo): Generator<void> {
  try {
    yield* readFiles(host, dir, memo);
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
  }
}
