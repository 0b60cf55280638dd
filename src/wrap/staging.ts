import { basename, dirname, join } from 'node:path';
import type { Host } from '../host/host.js';

function beside(destination: string, suffix: string): string {
  return join(dirname(destination), `.kaon-${basename(destination)}.${suffix}`);
}

/** Whether a run is at work on this folder, or was stopped at it. */
export function isUnsettled(host: Host, destination: string): boolean {
  return host.status(beside(destination, 'lock'), { followLinks: false }) !== undefined;
}

/** Clears the staging folder. If a run ended between its two moves, the earlier tree goes back. */
function settle(host: Host, destination: string): void {
  const earlier = join(beside(destination, 'partial'), 'earlier');
  if (host.status(earlier) && !host.status(destination)) host.rename(earlier, destination);
  host.remove(beside(destination, 'partial'));
}

/** Runs `work` while no other kaon works on the folder, after undoing what an interrupted one left. */
export function withFolder<T>(host: Host, destination: string, status: (text: string) => void, work: () => T): T {
  const lock = beside(destination, 'lock');
  const unlock = host.lock(lock, (holder) => status(`Waiting for process ${holder}; if it has ended, remove ${lock}`));
  try {
    settle(host, destination);
    return work();
  } finally {
    unlock();
  }
}

/**
 * Has `fill` make a folder, and puts that in place of `destination`, whole or not at all. What was there is deleted,
 * or moved to `keepAs`.
 */
export function replaceFolder<T>(host: Host, destination: string, fill: (folder: string) => T, keepAs?: string): T {
  const staging = beside(destination, 'partial');
  settle(host, destination);
  try {
    host.makeDirectory(staging);
    const result = fill(join(staging, 'next'));
    if (host.status(destination)) host.rename(destination, keepAs ?? join(staging, 'earlier'));
    host.rename(join(staging, 'next'), destination);
    return result;
  } finally {
    settle(host, destination);
  }
}

/** Deletes a folder so that an interrupt cannot leave half of it under its name. */
export function removeFolder(host: Host, destination: string): void {
  const staging = beside(destination, 'partial');
  host.makeDirectory(staging);
  host.rename(destination, join(staging, 'removed'));
  host.remove(staging);
}
