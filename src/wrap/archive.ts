import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { BuildError } from '../diagnostics/diagnostic.js';
import { sha256 } from '../host/digest.js';
import type { Host } from '../host/host.js';
import type { IniEntry } from '../options/ini.js';
import { download, withoutLogin } from './download.js';
import { assertSize, sizeLimit, type Entry } from './entries.js';
import type { FetchPolicy } from './policy.js';
import { readTar } from './tar.js';
import { containedPath, explained, requiredField, wrapError, type Wrap } from './wrap-file.js';
import { readZip } from './zip.js';

export const ARCHIVE_ROLES = ['source', 'patch'] as const;
export type ArchiveRole = (typeof ARCHIVE_ROLES)[number];

const OFFLINE: FetchPolicy = { mayDownload: false, status: () => {} };

/** The programs that undo the compressions which Node lacks, by the bytes that a file begins with. */
const DECOMPRESSORS = [
  ['\xfd7zXZ', 'xz'],
  ['BZh', 'bzip2'],
  ['\x28\xb5\x2f\xfd', 'zstd'],
] as const;

export function packageCache(host: Host, { home }: Pick<Wrap, 'home'>): string {
  const shared = host.env['MESON_PACKAGE_CACHE_DIR'];
  return shared ? resolve(host.cwd, shared) : join(home, 'packagecache');
}

function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

function entriesOf(host: Host, bytes: Buffer, limit: number): Entry[] {
  const start = bytes.toString('latin1', 0, 6);
  if (start.startsWith('PK\x03\x04')) return readZip(bytes, limit);
  if (start.startsWith('\x1f\x8b')) return readTar(gunzipSync(bytes, { maxOutputLength: limit }));
  const [, program] = DECOMPRESSORS.find(([magic]) => start.startsWith(magic)) ?? [];
  const plain = program ? host.filter({ argv: [program, '-dc'], input: bytes, limit }) : bytes;
  assertSize(plain.length, limit);
  return readTar(asBuffer(plain));
}

/** Reads a zip or tar archive, which is known by its content and not by its name. */
export function unpackArchive(host: Host, bytes: Uint8Array): Entry[] {
  const limit = sizeLimit(host);
  try {
    const entries = entriesOf(host, asBuffer(bytes), limit);
    // Entries with no data still cost a block each on disk.
    assertSize(entries.length * 1024, limit);
    return entries;
  } catch (error) {
    if (error instanceof BuildError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') assertSize(Infinity, limit);
    throw new BuildError(`it is damaged (${message})`);
  }
}

function expectedHash(wrap: Wrap, role: ArchiveRole): IniEntry | undefined {
  const hash = wrap.fields.has(`${role}_url`) ? requiredField(wrap, `${role}_hash`) : wrap.fields.get(`${role}_hash`);
  return hash && { ...hash, text: hash.text.toLowerCase() };
}

function downloadArchive(host: Host, wrap: Wrap, role: ArchiveRole, policy: FetchPolicy): Uint8Array {
  const expected = expectedHash(wrap, role)?.text;
  const causes: string[] = [];
  for (const url of [`${role}_url`, `${role}_fallback_url`].flatMap((key) => wrap.fields.get(key)?.text ?? [])) {
    if (causes.length > 0) policy.status(`Trying the fallback address: ${causes.join('; ')}`);
    try {
      const bytes = download(host, url, policy, true);
      const actual = sha256(bytes);
      if (actual === expected) return bytes;
      causes.push(`${withoutLogin(url)} has the wrong hash: its SHA-256 is ${actual}, not ${expected}`);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      causes.push(error.message);
    }
  }
  const [first, ...others] = causes;
  throw wrapError(`the ${role} of '${wrap.name}': ${first}`, wrap.fields.get(`${role}_url`)?.span, others);
}

/** The bytes of a wrap's source or overlay archive, with their hash checked. A download is kept in the cache. */
export function obtainArchive(host: Host, wrap: Wrap, role: ArchiveRole, policy: FetchPolicy): Uint8Array {
  const filename = requiredField(wrap, `${role}_filename`);
  const [url, expected] = [wrap.fields.get(`${role}_url`), expectedHash(wrap, role)];
  const inFolder = (folder: string): string => join(folder, containedPath(filename));
  const own = inFolder(url ? packageCache(host, wrap) : join(wrap.home, 'packagefiles'));
  const path = url && policy.cache && (policy.bypassesCache || !host.status(own)) ? inFolder(policy.cache) : own;
  const size = host.status(path)?.size ?? 0;
  explained(`cannot read '${path}' for '${wrap.name}'`, filename.span, () => assertSize(size, sizeLimit(host)));
  const present = !policy.bypassesCache && host.readFile(path);
  if (present) {
    const actual = sha256(present);
    if (!expected || expected.text === actual) return present;
    if (!url || !policy.superseded?.includes(actual)) {
      const notes = [`its SHA-256 is ${actual}`, ...(url ? ['remove it to have it downloaded again'] : [])];
      throw wrapError(`the archive '${path}' of '${wrap.name}' has the wrong hash`, expected.span, notes);
    }
  }
  if (!url) throw wrapError(`the archive '${path}' of '${wrap.name}' does not exist`, filename.span);
  if (!policy.mayDownload) {
    throw wrapError(`'${wrap.name}' would have to be downloaded, but wrap_mode is 'nodownload'`, url.span, [
      `run 'kaon subprojects download', or save ${withoutLogin(url.text)} as ${path}`,
    ]);
  }
  const bytes = downloadArchive(host, wrap, role, policy);
  host.writeFile(path, bytes);
  return bytes;
}

/** Obtains a wrap's source or overlay archive, and reads it. */
export function readArchive(host: Host, wrap: Wrap, role: ArchiveRole, policy = OFFLINE): Entry[] {
  const bytes = obtainArchive(host, wrap, role, policy);
  const { text, span } = requiredField(wrap, `${role}_filename`);
  return explained(`cannot unpack '${text}' for '${wrap.name}'`, span, () => unpackArchive(host, bytes));
}
