import { lstatSync, readFileSync, readlinkSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { isAncestor, readTask } from '../processes/process-identity.js';
import { pause } from '../system.js';

const POLL_MS = 50;
/** A process on another machine, or in another container, cannot be asked, so it counts as alive for this long. */
export const FOREIGN_LOCK_MS = 60 * 60 * 1000;
/** What a file system without symbolic links says. */
const NO_LINKS = ['EPERM', 'ENOTSUP', 'ENOSYS'];

/** The holder of a lock has started the process that wants it, so waiting would never end. */
export class NestedLockError extends BuildError {}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** `PID@MACHINE`, and on Linux ` THREAD STARTED`: a worker thread may end while its process goes on. */
function ownName(): string {
  const thread = readTask('thread-self');
  return `${process.pid}@${hostname()}${thread ? ` ${thread.id} ${thread.started}` : ''}`;
}

/** The lock is a symbolic link that names its holder, since that is made in one step and takes no block of the disk. */
function create(path: string, name: string): boolean {
  try {
    try {
      symlinkSync(name, path);
    } catch (error) {
      if (!NO_LINKS.includes(codeOf(error))) throw error;
      writeFileSync(path, name, { flag: 'wx' });
    }
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

function holderOf(path: string): string | undefined {
  try {
    return lstatSync(path).isSymbolicLink() ? readlinkSync(path) : readFileSync(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

function stateOf(path: string, holder: string): 'ended' | 'alive' | 'ancestor' {
  const [, pid, machine, thread, started] = /^(\d+)@(\S*)(?: (\d+) (\d+))?$/.exec(holder) ?? [];
  if (machine !== hostname()) {
    const age = Date.now() - (lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    return age > FOREIGN_LOCK_MS ? 'ended' : 'alive';
  }
  // A restarted container gives out the same numbers again.
  if (holder === ownName() || (thread === undefined && Number(pid) === process.pid)) return 'ended';
  if (!exists(Number(pid))) return 'ended';
  // Another user's processes may be hidden in /proc.
  if (thread !== undefined && readTask(String(pid))) {
    const task = readTask(`${pid}/task/${thread}`);
    if (!task || task.isZombie || task.started !== Number(started)) return 'ended';
  }
  return isAncestor(Number(pid)) ? 'ancestor' : 'alive';
}

/** Two may find a lock stale at once, and the second must not remove what the first has then made. */
function removeStale(path: string, holder: string): void {
  const unlock = takeLock(`${path}~`, () => {});
  try {
    if (holderOf(path) === holder) rmSync(path, { force: true });
  } finally {
    unlock();
  }
}

/** See `Host.lock`. */
export function takeLock(path: string, onWait: (holder: string) => void): () => void {
  const name = ownName();
  for (let waiting = false; !create(path, name);) {
    const holder = holderOf(path);
    if (holder === undefined) continue;
    const [shown = ''] = holder.split(' ');
    const state = stateOf(path, holder);
    if (state === 'ancestor') throw new NestedLockError(`process ${shown} holds '${path}', and has started this one`);
    if (state === 'ended') removeStale(path, holder);
    else {
      if (!waiting) onWait(shown);
      waiting = true;
      pause(POLL_MS);
    }
  }
  return () => rmSync(path, { force: true });
}
