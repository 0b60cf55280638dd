import { existsSync, readdirSync } from 'node:fs';
import { readTask } from './process-identity.js';

/** How long processes have to end by themselves before they are killed. */
export const GRACE_MS = 500;
const POLL_MS = 20;

/** The group of a session's leader, and those that its descendants have made. Without `/proc`, only the first. */
function groupsBelow(leader: number): number[] {
  const names = existsSync('/proc/self/stat') ? readdirSync('/proc') : [];
  const all = names.filter((name) => /^\d+$/.test(name)).flatMap((name) => readTask(name) ?? []);
  const members = new Set(all.filter(({ session }) => session === leader));
  for (const member of members) {
    for (const other of all) if (other.parent === member.id) members.add(other);
  }
  return [...new Set([leader, ...[...members].map(({ group }) => group)])].filter((group) => group > 1);
}

/** Whether any process of the group was there to get the signal. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}

/** Ends a process that was started in a session of its own, with all its descendants. */
export async function endProcessTree(leader: number): Promise<void> {
  let groups = groupsBelow(leader).filter((group) => signalGroup(group, 'SIGTERM'));
  for (let waited = 0; waited < GRACE_MS && groups.length > 0; waited += POLL_MS) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    groups = groups.filter((group) => signalGroup(group, 0));
  }
  for (const group of groups) signalGroup(group, 'SIGKILL');
}
