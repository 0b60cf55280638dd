import { join } from 'node:path';
import type { Host } from '../host/host.js';
import { packageCache, readArchive, type ArchiveRole } from './archive.js';
import { applyDiff } from './diff.js';
import { entriesBelow, folderEntries, writeEntries, type Entry } from './entries.js';
import { checkOutWrap, cloneWrap } from './git.js';
import type { FetchPolicy } from './policy.js';
import { containedPath, explained, listField, wrapError, type Wrap } from './wrap-file.js';

function archiveEntries(host: Host, wrap: Wrap, role: ArchiveRole, policy: FetchPolicy): Entry[] {
  const entries = readArchive(host, wrap, role, policy);
  if (role === 'source' && wrap.fields.has('lead_directory_missing')) return entries;
  const own = explained(`cannot unpack '${wrap.name}'`, wrap.span, () => entriesBelow(entries, wrap.directory));
  if (own.length > 0) return own;
  throw wrapError(`an archive of '${wrap.name}' has no folder '${wrap.directory}'`, wrap.span, [
    `it begins with '${entries[0]?.path ?? ''}'; set 'directory' or 'lead_directory_missing'`,
  ]);
}

/** What a wrap lays over its sources, from an archive or from `packagefiles`. */
function overlayEntries(host: Host, wrap: Wrap, policy: FetchPolicy): Entry[] {
  const directory = wrap.fields.get('patch_directory');
  if (wrap.fields.has('patch_filename') || wrap.fields.has('patch_url')) {
    if (directory) throw wrapError("a wrap cannot have both 'patch_filename' and 'patch_directory'", directory.span);
    return archiveEntries(host, wrap, 'patch', policy);
  }
  if (!directory) return [];
  const overlay = join(wrap.home, 'packagefiles', containedPath(directory));
  if (host.status(overlay)?.kind !== 'directory') throw wrapError(`there is no folder '${overlay}'`, directory.span);
  return folderEntries(host, overlay);
}

function write(host: Host, wrap: Wrap, entries: readonly Entry[], folder: string): void {
  explained(`cannot unpack '${wrap.name}'`, wrap.span, () => writeEntries(host, entries, folder));
}

/** Lays a wrap's overlay over its sources, and then applies its diffs. */
export function patchWrapTree(host: Host, wrap: Wrap, folder: string, policy: FetchPolicy): void {
  // An overlay may be a repository itself, and must not overwrite that of a clone.
  const overlay = overlayEntries(host, wrap, policy).filter(({ path }) => !path.split('/').includes('.git'));
  write(host, wrap, overlay, folder);
  const diffs = wrap.fields.get('diff_files');
  if (!diffs) return;
  for (const text of listField(diffs)) {
    const diff = join(wrap.home, 'packagefiles', containedPath({ ...diffs, text }));
    explained(`cannot apply the diff '${text}' to '${wrap.name}'`, diffs.span, () =>
      applyDiff(host, diff, folder, policy.status),
    );
  }
}

/**
 * Makes a wrap's tree in a staging folder: its sources, then its overlay, then its diffs. For a git wrap, the folder
 * may hold the `.git` of an earlier clone.
 */
export function buildWrapTree(host: Host, wrap: Wrap, folder: string, policy: FetchPolicy): { commit?: string } {
  const unpacked = join(packageCache(host, wrap), wrap.directory);
  let commit: string | undefined;
  if (wrap.kind === 'git' && host.status(join(folder, '.git'))) commit = checkOutWrap(host, wrap, folder, policy);
  else if (policy.trustsUnpacked && host.status(unpacked)?.kind === 'directory')
    write(host, wrap, folderEntries(host, unpacked), folder);
  else if (wrap.kind === 'git') commit = cloneWrap(host, wrap, folder, policy);
  else if (wrap.kind === 'file') {
    const entries = archiveEntries(host, wrap, 'source', policy);
    policy.status(`Unpacking ${wrap.name}`);
    write(host, wrap, entries, folder);
  } else throw wrapError(`wraps of the kind 'wrap-${wrap.kind}' are not supported`, wrap.span);

  patchWrapTree(host, wrap, folder, policy);
  return { commit };
}
