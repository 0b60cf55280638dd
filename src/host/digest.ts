import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import type { Host } from './host.js';

const CHUNK_BYTES = 64 * 1024;

/** In hexadecimal. With `digits`, only that many, as for a tag in a name. */
export function sha256(data: Uint8Array | string, digits?: number): string {
  return createHash('sha256').update(data).digest('hex').slice(0, digits);
}

export function newChunk(): Buffer {
  return Buffer.allocUnsafe(CHUNK_BYTES);
}

/** It reads through one small buffer: fresh memory for a whole file takes longer to get than to hash. */
export function sha256OnDisk(path: string, chunk: Buffer = newChunk()): string {
  const hash = createHash('sha256');
  const descriptor = openSync(path, 'r');
  try {
    for (let count; (count = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, count));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}

/** Gives `undefined` when there is no such file. */
export function sha256OfFile(host: Host, path: string): string | undefined {
  if (host.sha256 && host.status(path)?.kind === 'file') return host.sha256(path);
  const bytes = host.readFile(path);
  return bytes && sha256(bytes);
}
