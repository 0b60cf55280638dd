import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** A process or a thread, as Linux describes it. */
export interface Task {
  readonly id: number;
  readonly parent: number;
  readonly group: number;
  readonly session: number;
  /** In clock ticks since boot. It tells a task from a later one with the same number. */
  readonly started: number;
  /** It has ended, and only waits for its parent to notice. */
  readonly isZombie: boolean;
}

/** Gives `undefined` for a task that has ended, and on a system without `/proc`. */
export function readTask(name: string): Task | undefined {
  try {
    const text = readFileSync(`/proc/${name}/stat`, 'latin1');
    // The program's name comes second, in brackets, and may hold any character.
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
    const [, parent = 0, group = 0, session = 0] = fields.map(Number);
    return { id: parseInt(text), parent, group, session, started: Number(fields[19]), isZombie: fields[0] === 'Z' };
  } catch {
    return undefined;
  }
}

function parentOf(pid: number): number {
  return readTask(String(pid))?.parent ?? Number(spawnSync('ps', ['-o', 'ppid=', '-p', String(pid)]).stdout ?? 0);
}

/** Names the process that has started this one for `configureAsync()`, and so does not wait for it. */
export const ASKER_VARIABLE = 'KAON_ASKING_PROCESS';

/** Whether a process has started this one, itself or through others, and may be waiting for it. */
export function isAncestor(pid: number): boolean {
  if (process.env[ASKER_VARIABLE] === String(pid)) return false;
  for (let at = process.ppid; at > 0; at = parentOf(at)) {
    if (at === pid) return true;
  }
  return false;
}
