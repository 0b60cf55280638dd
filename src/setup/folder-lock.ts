import { join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { NestedLockError } from '../host/files/lock.js';
import { PRIVATE_DIR } from '../host/paths.js';

export function lockPath(buildDir: string): string {
  return join(buildDir, PRIVATE_DIR, 'kaon.lock');
}

interface LockedWork<T> {
  readonly status: (text: string) => void;
  readonly work: () => T;
  /** Takes the place of `work` in a command that the folder's own setup has started, which cannot wait for that. */
  readonly whenNested?: () => T;
}

export function refuseNested(buildDir: string): never {
  throw new BuildError(`'${buildDir}' cannot be configured by a command that its own setup runs`, {
    notes: ['run the command after the setup, or name another build folder'],
  });
}

/** Does the work while no other kaon configures the folder. */
export function withBuildFolder<T>(host: Host, buildDir: string, { status, work, whenNested }: LockedWork<T>): T {
  const path = lockPath(buildDir);
  let unlock: () => void;
  try {
    unlock = host.lock(path, (holder) =>
      status(`Waiting for process ${holder}, which is configuring this folder; if it has ended, remove ${path}`),
    );
  } catch (error) {
    if (!(error instanceof NestedLockError)) throw error;
    return whenNested ? whenNested() : refuseNested(buildDir);
  }
  try {
    return work();
  } finally {
    unlock();
  }
}
