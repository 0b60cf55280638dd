import { readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { pause } from './system.js';

const POLL_MS = 100;

function holderOf(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** A process on another machine, or in another container, cannot be asked, so it counts as alive. */
function hasEnded(holder: string): boolean {
  const [pid, machine] = holder.split('@');
  if (machine !== hostname()) return false;
  // A restarted container gives out the same numbers again.
  if (Number(pid) === process.pid) return true;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** The lock is a symbolic link that names its holder, since that is made in one step. See `Host.lock`. */
export function takeLock(path: string, onWait: (holder: string) => void): () => void {
  for (let waiting = false; ;) {
    try {
      symlinkSync(`${process.pid}@${hostname()}`, path);
      return () => rmSync(path, { force: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const holder = holderOf(path);
    if (holder === undefined) continue;
    if (!hasEnded(holder)) {
      if (!waiting) onWait(holder);
      waiting = true;
      pause(POLL_MS);
    } else if (holderOf(path) === holder) rmSync(path, { force: true });
  }
}
