import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Host } from '../host/host.js';
import { findOnPath } from '../host/search-path.js';
import { packageCache, readArchive } from './archive.js';
import { entriesBelow, folderEntries, writeEntries, type Entry } from './entries.js';
import { cloneWrap } from './git.js';
import { containedPath, listField, wrapError, type Wrap } from './wrap-file.js';

export interface FetchPolicy {
  readonly mayDownload: boolean;
  readonly status: (text: string) => void;
}

function ownEntries(wrap: Wrap, entries: readonly Entry[]): Entry[] {
  const own = entriesBelow(entries, wrap.directory);
  if (own.length > 0) return own;
  throw wrapError(`an archive of '${wrap.name}' has no folder '${wrap.directory}'`, wrap.span, [
    `it begins with '${entries[0]?.path ?? ''}'; set 'directory' or 'lead_directory_missing'`,
  ]);
}

function obtainSources(host: Host, wrap: Wrap, staging: string, { mayDownload }: FetchPolicy): void {
  const folder = join(staging, wrap.directory);
  const unpacked = join(packageCache(host, wrap), wrap.directory);
  if (host.status(unpacked)?.kind === 'directory') writeEntries(host, folderEntries(host, unpacked), folder);
  else if (wrap.kind === 'file') {
    const entries = readArchive(host, wrap, 'source');
    writeEntries(host, wrap.fields.has('lead_directory_missing') ? entries : ownEntries(wrap, entries), folder);
  } else if (wrap.kind !== 'git') throw wrapError(`wraps of the kind 'wrap-${wrap.kind}' are not supported`, wrap.span);
  else if (mayDownload) cloneWrap(host, wrap, folder);
  else throw wrapError(`'${wrap.name}' would have to be cloned, but wrap_mode is 'nodownload'`, wrap.span);
}

function applyOverlay(host: Host, wrap: Wrap, staging: string): void {
  const directory = wrap.fields.get('patch_directory');
  if (wrap.fields.has('patch_filename')) {
    if (directory) throw wrapError("a wrap cannot have both 'patch_filename' and 'patch_directory'", directory.span);
    writeEntries(host, ownEntries(wrap, readArchive(host, wrap, 'patch')), join(staging, wrap.directory));
  } else if (directory) {
    const overlay = join(wrap.home, 'packagefiles', containedPath(directory));
    if (host.status(overlay)?.kind !== 'directory') throw wrapError(`there is no folder '${overlay}'`, directory.span);
    writeEntries(host, folderEntries(host, overlay), join(staging, wrap.directory));
  }
}

function applyDiffs(host: Host, wrap: Wrap, staging: string): void {
  const field = wrap.fields.get('diff_files');
  if (!field) return;
  const command = findOnPath(host, 'patch')
    ? ['patch', '-l', '-f', '-p1', '-i']
    : ['git', 'apply', '--ignore-whitespace', '-p1', '--'];
  // Inside another repository, `git apply` would take the paths as relative to that one.
  const env = { ...host.env, GIT_CEILING_DIRECTORIES: staging };
  for (const text of listField(field)) {
    const diff = join(wrap.home, 'packagefiles', containedPath({ ...field, text }));
    if (!host.status(diff)) throw wrapError(`the diff '${diff}' does not exist`, field.span);
    const result = host.run({ argv: [...command, diff], cwd: join(staging, wrap.directory), env });
    if (result.status === 0) continue;
    const output = result.startError ? "it needs 'patch' or 'git'" : (result.stdout + result.stderr).trim();
    throw wrapError(`cannot apply the diff '${text}' to '${wrap.name}'`, field.span, output.split('\n'));
  }
}

/** Makes a wrap's folder. It appears whole, with its overlay and diffs, or not at all. */
export function fetchWrap(host: Host, wrap: Wrap, destination: string, policy: FetchPolicy): void {
  policy.status(`${wrap.kind === 'git' ? 'Cloning' : 'Unpacking'} ${wrap.name}`);
  const staging = `${destination}.${randomUUID()}.partial`;
  try {
    host.makeDirectory(staging);
    obtainSources(host, wrap, staging, policy);
    applyOverlay(host, wrap, staging);
    applyDiffs(host, wrap, staging);
    host.rename(join(staging, wrap.directory), destination);
  } finally {
    host.remove(staging);
  }
}
