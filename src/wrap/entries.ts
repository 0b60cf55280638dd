import { dirname, isAbsolute, join, normalize, relative, resolve } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { isWithin } from '../host/paths.js';

/** One member of an archive or a folder. */
export type Entry = { readonly path: string } & (
  | { readonly kind: 'file'; readonly data: Uint8Array; readonly mode: number }
  | { readonly kind: 'directory' }
  | { readonly kind: 'symlink' | 'hardlink'; readonly target: string }
);

/** The most bytes that an archive may have, packed or unpacked. */
export function sizeLimit({ env }: Host): number {
  const text = env['KAON_ARCHIVE_LIMIT'] || '1024';
  if (/^[1-9]\d*$/.test(text) && Number(text) <= 4095) return Number(text) * 2 ** 20;
  throw new BuildError(`KAON_ARCHIVE_LIMIT must be a number of MiB from 1 to 4095, not '${text}'`);
}

export function assertSize(size: number, limit: number): void {
  if (size <= limit) return;
  throw new BuildError(`it is larger than the limit of ${limit / 2 ** 20} MiB`, {
    notes: ['KAON_ARCHIVE_LIMIT sets another limit, in MiB'],
  });
}

export function folderEntries(host: Host, root: string, below = ''): Entry[] {
  return host.list(join(root, below)).flatMap((name): Entry[] => {
    const path = join(below, name);
    const status = host.status(join(root, path));
    if (status?.kind === 'directory') return [{ kind: 'directory', path }, ...folderEntries(host, root, path)];
    const data = status?.kind === 'file' && host.readFile(join(root, path));
    return data ? [{ kind: 'file', path, data, mode: status.mode | 0o200 }] : [];
  });
}

function escapeError({ path }: Entry): BuildError {
  return new BuildError(`the archive's entry '${path}' would leave its folder`);
}

function climbs(path: string): boolean {
  return isAbsolute(path) || path.split('/').includes('..');
}

/** The entries in one top folder of an archive, with paths from that folder. */
export function entriesBelow(entries: readonly Entry[], top: string): Entry[] {
  const strip = (path: string): string | undefined =>
    normalize(path).startsWith(`${top}/`) ? normalize(path).slice(top.length + 1) : undefined;
  return entries.flatMap((entry): Entry[] => {
    if (climbs(entry.path)) throw escapeError(entry);
    const path = strip(entry.path);
    if (path === undefined) return [];
    return [entry.kind === 'hardlink' ? { ...entry, path, target: strip(entry.target) ?? '..' } : { ...entry, path }];
  });
}

/** Writes entries over what a folder holds. None may land outside it, or point outside it, by its path or by a link. */
export function writeEntries(host: Host, entries: readonly Entry[], folder: string): void {
  host.makeDirectory(folder);
  const [root, limit] = [host.realPath(folder), sizeLimit(host)];
  const placeOf = (entry: Entry, name: string): string => {
    const path = resolve(root, name);
    if (climbs(name) || (path !== root && !isWithin(root, host.realPath(dirname(path))))) throw escapeError(entry);
    return path;
  };
  let written = 0;
  const write = (path: string, data: Uint8Array, mode: number | undefined): void => {
    assertSize((written += data.length), limit);
    host.writeFile(path, data, { mode });
  };
  for (const entry of entries) {
    const path = placeOf(entry, entry.path);
    if (entry.kind === 'directory') host.makeDirectory(path);
    else if (path === root) throw escapeError(entry);
    else if (entry.kind === 'file') write(path, entry.data, (entry.mode & 0o755) | 0o600);
    else if (entry.kind === 'hardlink') {
      const source = host.realPath(placeOf(entry, entry.target));
      const data = isWithin(root, source) && host.readFile(source);
      if (!data) throw escapeError(entry);
      write(path, data, host.status(source)?.mode);
    } else {
      // After a name, which may be another link, there is no telling where '..' leads.
      const isPlain = !climbs(entry.target.replace(/^(\.\.?(\/+|$))+/, ''));
      // The folder will be moved, so a link may not even leave it to come back by its name.
      const fromRoot = join(relative(root, host.realPath(dirname(path))), entry.target);
      if (!isPlain || climbs(fromRoot)) throw escapeError(entry);
      host.remove(path);
      host.makeSymlink(path, entry.target);
    }
  }
}
