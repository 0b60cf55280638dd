import { createHash } from 'node:crypto';
import { basename, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import type { Entry } from './entries.js';
import { readTar } from './tar.js';
import { containedPath, requiredField, wrapError, type Wrap } from './wrap-file.js';
import { readZip } from './zip.js';

/** The programs that undo the compressions which Node lacks, by the bytes that a file begins with. */
const DECOMPRESSORS = [
  ['\xfd7zXZ', 'xz'],
  ['BZh', 'bzip2'],
] as const;

export function packageCache(host: Host, { home }: Wrap): string {
  const shared = host.env['MESON_PACKAGE_CACHE_DIR'];
  return shared ? resolve(host.cwd, shared) : join(home, 'packagecache');
}

function entriesOf(host: Host, path: string, bytes: Buffer): Entry[] {
  const start = bytes.toString('latin1', 0, 6);
  if (start.startsWith('PK')) return readZip(bytes);
  if (start.startsWith('\x1f\x8b')) return readTar(gunzipSync(bytes));
  const [, program] = DECOMPRESSORS.find(([magic]) => start.startsWith(magic)) ?? [];
  if (!program) return readTar(bytes);
  const { status, stdout, stderr, startError } = host.run({ argv: [program, '-dc', '--', path], encoding: 'latin1' });
  if (status !== 0) throw new BuildError(startError ? `the program '${program}' is needed` : stderr.trim());
  return readTar(Buffer.from(stdout, 'latin1'));
}

/** Finds a wrap's source or overlay archive, checks its hash, and reads it. */
export function readArchive(host: Host, wrap: Wrap, role: 'source' | 'patch'): Entry[] {
  const filename = requiredField(wrap, `${role}_filename`);
  const url = wrap.fields.get(`${role}_url`);
  const path = join(url ? packageCache(host, wrap) : join(wrap.home, 'packagefiles'), containedPath(filename));
  const bytes = host.readFile(path);
  if (!bytes && url) {
    throw wrapError('downloading a wrap is not supported', url.span, [`save ${url.text} as ${path}`]);
  }
  if (!bytes) throw wrapError(`the archive '${path}' does not exist`, filename.span);

  const expected = url ? requiredField(wrap, `${role}_hash`) : wrap.fields.get(`${role}_hash`);
  const actual = createHash('sha256').update(bytes).digest('hex');
  if (expected && expected.text.toLowerCase() !== actual) {
    throw wrapError(`the archive '${path}' has the wrong hash`, expected.span, [`its SHA-256 is ${actual}`]);
  }
  try {
    return entriesOf(host, path, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    // Damage shows as a zlib error, or as a read past the end.
    const cause = error instanceof BuildError ? error.message : `it is damaged (${(error as Error).message})`;
    throw wrapError(`cannot unpack '${basename(path)}': ${cause}`, filename.span);
  }
}
