import { closeSync, constants, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { pause } from '../system.js';

/** The most bytes in a file that is read as text, and in any pipe or device. */
export const MAX_TEXT_BYTES = 16 << 20;
/** How long a pipe may be without a writer. */
export const PIPE_WAIT_MS = 2000;
const POLL_MS = 5;

/** Reads at most `count` bytes. A pipe looks ended until its writer comes, so it is given a moment. */
function readStart(descriptor: number, count: number, isPipe: boolean): Buffer {
  const buffer = Buffer.allocUnsafe(count);
  let [length, patience] = [0, isPipe ? PIPE_WAIT_MS : 0];
  while (length < count) {
    try {
      const read = readSync(descriptor, buffer, length, count - length, null);
      length += read;
      if (read > 0) patience = 0;
      else if (patience === 0) break;
      else if ((patience -= POLL_MS) === 0) throw new Error('it is a pipe that nothing writes to');
      else pause(POLL_MS);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      // There is a writer, and it has nothing to say yet.
      patience = 0;
      pause(POLL_MS);
    }
  }
  return buffer.subarray(0, length);
}

/** As `Host.readFile`, with Node's own errors. It ends even on `/dev/zero`, or on a pipe that nothing writes to. */
export function readBounded(path: string, limit = Infinity): Buffer {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    // A file in /proc has no size. Node would look at the file's status again.
    if (stats.isFile())
      return stats.size === 0
        ? readFileSync(descriptor)
        : readStart(descriptor, Math.min(stats.size, limit + 1), false);
    const bytes = readStart(descriptor, MAX_TEXT_BYTES + 1, stats.isFIFO());
    if (bytes.length <= MAX_TEXT_BYTES) return bytes;
    throw new Error(`it is a pipe or a device that gives more than ${MAX_TEXT_BYTES >> 20} MiB`);
  } finally {
    closeSync(descriptor);
  }
}
