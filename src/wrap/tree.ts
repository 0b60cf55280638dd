import { join } from 'node:path';
import { sha256 } from '../host/digest.js';
import type { Host } from '../host/host.js';

/** Where a fetched subproject records what kaon wrote. */
export const STAMP_FILE = '.kaon-wrap.json';

/** Stands for the digest of what cannot be read or copied: a pipe, say, or a name that is not UTF-8. */
export const UNREADABLE = 'unreadable';

/** A digest for each file and link, by its path. It leaves out git's own files and the stamp. */
export function digestTree(host: Host, root: string): Map<string, string> {
  const digests = new Map<string, string>();
  const visit = (below: string): void => {
    for (const name of host.list(join(root, below))) {
      const path = join(below, name);
      if (path === STAMP_FILE) continue;
      const status = host.status(join(root, path), { followLinks: false });
      if (status?.kind === 'directory') {
        if (path !== '.git') visit(path);
      } else if (status?.kind === 'symlink') digests.set(path, `link ${host.readLink(join(root, path))}`);
      else if (status?.kind === 'file') {
        digests.set(path, sha256(host.readFile(join(root, path)) ?? '') + (status.mode & 0o100 ? ' x' : ''));
      } else digests.set(path, UNREADABLE);
    }
  };
  visit('');
  return digests;
}

/** Copies a file, a link or a whole folder, with modes and dates. */
export function copyTree(host: Host, from: string, to: string): void {
  const status = host.status(from, { followLinks: false });
  if (status?.kind === 'symlink') host.makeSymlink(to, host.readLink(from));
  else if (status?.kind === 'file') host.writeFile(to, host.readFile(from) ?? '', status);
  else if (status?.kind === 'directory') {
    host.makeDirectory(to);
    for (const name of host.list(from)) copyTree(host, join(from, name), join(to, name));
  }
}
