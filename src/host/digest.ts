import type * as crypto from 'node:crypto';
import { createRequire } from 'node:module';

/** Loading `node:crypto` is a tenth of a short run, so it waits for the first digest. */
let library: typeof crypto | undefined;

export function createHash(algorithm: string): crypto.Hash {
  library ??= createRequire(import.meta.filename)('node:crypto') as typeof crypto;
  return library.createHash(algorithm);
}

/** In hexadecimal. With `digits`, only that many, as for a tag in a name. */
export function sha256(data: Uint8Array | string, digits?: number): string {
  return createHash('sha256').update(data).digest('hex').slice(0, digits);
}
