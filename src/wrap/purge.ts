import { dirname, join } from 'node:path';
import { sha256 } from '../host/digest.js';
import type { Host } from '../host/host.js';
import { ARCHIVE_ROLES, packageCache } from './archive.js';
import { CloneHistory } from './git-work.js';
import { describeEdit, localEdits, LocalEditsError } from './local-edits.js';
import { removeFolder, withFolder } from './staging.js';
import type { Stamp } from './stamp.js';
import { digestTree } from './tree.js';
import { containedPath, type Wrap } from './wrap-file.js';

function localWork(host: Host, wrap: Wrap, folder: string, { files, git, fetched }: Stamp): string[] {
  const edits = localEdits(digestTree(host, folder), files).map((path) => describeEdit(path, files));
  if (!host.status(join(folder, '.git'))) return edits;
  return [...edits, ...(git ? new CloneHistory(host, wrap, folder).lostByRemoval(fetched) : ['added: .git'])];
}

/** Whether a fetched folder differs in any way from what kaon wrote. */
export function hasLocalWork(host: Host, wrap: Wrap, folder: string, stamp: Stamp): boolean {
  const isMissing = (path: string): boolean => !host.status(join(folder, path), { followLinks: false });
  return [...stamp.files.keys()].some(isMissing) || localWork(host, wrap, folder, stamp).length > 0;
}

export function assertPurgeable(host: Host, wrap: Wrap, folder: string, stamp: Stamp): void {
  const work = localWork(host, wrap, folder, stamp);
  if (work.length === 0) return;
  const message = `purging '${wrap.name}' would lose local edits in '${folder}'`;
  throw new LocalEditsError(message, work, 'remove the folder yourself if they can go');
}

export function purgeFolder(host: Host, folder: string, status: (text: string) => void): void {
  withFolder(host, folder, status, () => removeFolder(host, folder));
}

/** The files in the package cache that are, by their hashes, this wrap's downloads. */
export function cachedArchives(host: Host, wrap: Wrap, folder: string): string[] {
  const caches = new Set([wrap, { home: dirname(folder) }].map((owner) => packageCache(host, owner)));
  return ARCHIVE_ROLES.flatMap((role) => {
    const [url, filename, hash] = ['url', 'filename', 'hash'].map((key) => wrap.fields.get(`${role}_${key}`));
    if (!url || !filename || !hash) return [];
    const isDownload = (path: string): boolean =>
      host.status(path)?.kind === 'file' && sha256(host.readFile(path) ?? '') === hash.text.toLowerCase();
    return [...caches].map((cache) => join(cache, containedPath(filename))).filter(isDownload);
  });
}
