import type { Host, ProcessRequest, ProcessResult } from '../../host/host.js';
import type { Timing } from '../../host/processes/lanes.js';
import type { PooledProcess } from '../../host/processes/process-pool.js';
import { now } from '../../host/system.js';

export interface ProcessWatcher {
  /** `timing` gives nothing until the process has ended, and never if it is dropped before it runs. */
  started?(argv: readonly string[], timing: () => Timing | undefined): void;
  /** Setup is about to block until the process has ended. `isQueued` tells one of the pool from one that runs alone. */
  waiting?(argv: readonly string[], isQueued: boolean): void;
  resumed?(): void;
}

/** The same host, which tells of each process that it runs. */
export function watchProcesses(host: Host, watcher: ProcessWatcher): Host {
  const blocking = (argv: readonly string[], isQueued: boolean, wait: () => ProcessResult): ProcessResult => {
    watcher.waiting?.(argv, isQueued);
    const result = wait();
    watcher.resumed?.();
    return result;
  };
  const overrides: Partial<Record<string | symbol, unknown>> = {
    run(request: ProcessRequest): ProcessResult {
      const startMs = now();
      const result = blocking(request.argv, false, () => host.run(request));
      const endMs = now();
      watcher.started?.(request.argv, () => ({ startMs, endMs }));
      return result;
    },
    start(request: ProcessRequest): PooledProcess {
      const pooled: PooledProcess = host.start(request);
      watcher.started?.(request.argv, () => pooled.timing?.());
      return { ...pooled, wait: () => blocking(request.argv, true, () => pooled.wait()) };
    },
  };
  return new Proxy(host, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      if (Object.hasOwn(overrides, name)) return overrides[name];
      // A method changes the state of the host itself, not of this view of it.
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}
