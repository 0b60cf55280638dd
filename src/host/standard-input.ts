import { readSync } from 'node:fs';

const NEWLINE = 10;

/** Blocks until a line has been typed. Gives `undefined` at the end of the input. */
export function readInputLine(): string | undefined {
  const bytes: number[] = [];
  const byte = Buffer.alloc(1);
  for (;;) {
    try {
      if (readSync(0, byte) === 0) break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') break;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      continue;
    }
    if (byte.readUint8() === NEWLINE) return Buffer.from(bytes).toString();
    bytes.push(byte.readUint8());
  }
  return bytes.length > 0 ? Buffer.from(bytes).toString() : undefined;
}
