import { setMaxListeners } from 'node:events';
import { onInterrupt } from '../host/processes/attached-process.js';

export interface Job {
  /** No other job runs while this one does. */
  readonly exclusive?: boolean;
  /** Ctrl-C is its own to handle, as a debugger does. Such a job is exclusive too. */
  readonly ownsTerminal?: boolean;
  /** It must end soon after the signal. */
  run(signal: AbortSignal): Promise<void>;
}

/** Starts jobs in order, a bounded number at a time. Ctrl-C, or a job that throws, aborts them all. */
export class JobQueue {
  interrupted = false;
  private draining = false;
  private readonly controller = new AbortController();

  constructor(private readonly width: number) {
    setMaxListeners(0, this.controller.signal);
  }

  /** Starts no more jobs, and lets those that run finish. */
  drain(): void {
    this.draining = true;
  }

  abort(): void {
    this.drain();
    this.controller.abort();
  }

  async run(jobs: Iterable<Job>): Promise<void> {
    const running = new Set<Promise<void>>();
    const errors: unknown[] = [];
    const waitUntilAtMost = async (count: number): Promise<void> => {
      while (running.size > count) await Promise.race(running);
    };
    let latest: Job | undefined;
    const restore = onInterrupt((signal) => {
      if (signal === 'SIGINT' && latest?.ownsTerminal) return;
      this.interrupted = true;
      this.abort();
    });
    try {
      for (const job of jobs) {
        await waitUntilAtMost(job.exclusive ? 0 : this.width - 1);
        if (this.draining) break;
        latest = job;
        const done: Promise<void> = job
          .run(this.controller.signal)
          .catch((error: unknown) => {
            errors.push(error);
            this.abort();
          })
          .finally(() => running.delete(done));
        running.add(done);
        if (job.exclusive) await done;
      }
    } finally {
      await waitUntilAtMost(0);
      restore();
    }
    if (errors.length > 0) throw errors[0];
  }
}
