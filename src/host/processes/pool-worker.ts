import type * as childProcess from 'node:child_process';
import type * as workerThreads from 'node:worker_threads';
import type { ProcessRequest } from '../host.js';

/** The cells that both threads see. */
export interface PoolState {
  /** How many processes the worker is running. */
  readonly workerLoad: Int32Array;
  /** 1 while the main thread runs a job itself. */
  readonly mainLoad: Int32Array;
  /** Counts the worker's answers, so that the main thread can sleep until the next. */
  readonly answers: Int32Array;
  /** 1 once the pool is released. */
  readonly stopped: Int32Array;
}

export interface WorkerSetup extends PoolState {
  readonly limit: number;
  readonly port: workerThreads.MessagePort;
}

export interface Job {
  readonly id: number;
  readonly request: ProcessRequest;
  /** Whichever thread turns this from 0 to 1 runs the job. */
  readonly claim: Int32Array;
}

export interface Timing {
  readonly startMs: number;
  readonly endMs: number;
}

export interface Answer {
  readonly id: number;
  readonly startMs: number;
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
  readonly startError?: string;
}

/**
 * The worker thread. It is started from this function's text, so that it needs no file of its own beside a bundle;
 * it can therefore use nothing but its parameters.
 */
export function serveJobs({ spawn }: typeof childProcess, setup: WorkerSetup): void {
  const { limit, port, workerLoad, mainLoad, answers, stopped } = setup;
  const queue: Job[] = [];
  const children = new Set<childProcess.ChildProcessWithoutNullStreams>();

  const pool = {
    fill(): void {
      if (Atomics.load(stopped, 0) === 1) return pool.stop();
      while (Atomics.load(workerLoad, 0) + Atomics.load(mainLoad, 0) < limit) {
        const job = queue.shift();
        if (!job) return;
        if (Atomics.compareExchange(job.claim, 0, 0, 1) === 0) pool.run(job);
      }
    },

    run({ id, request: { argv, cwd, env, stdin, encoding } }: Job): void {
      Atomics.add(workerLoad, 0, 1);
      const answer = { id, startMs: Date.now(), status: null, signal: null, stdout: '', stderr: '' };
      let child: childProcess.ChildProcessWithoutNullStreams;
      try {
        child = spawn(argv[0] ?? '', argv.slice(1), { cwd, env });
      } catch (error) {
        return pool.answer({ ...answer, startError: (error as Error).message });
      }
      child.on('error', ({ message }) => child.pid === undefined && pool.answer({ ...answer, startError: message }));
      if (child.pid === undefined) return;
      children.add(child);
      child.stdout.setEncoding(encoding ?? 'utf8').on('data', (text: string) => (answer.stdout += text));
      child.stderr.setEncoding(encoding ?? 'utf8').on('data', (text: string) => (answer.stderr += text));
      // A process need not read its input.
      child.stdin.on('error', () => {}).end(stdin ?? '');
      child.on('close', (status, signal) => {
        children.delete(child);
        pool.answer({ ...answer, status, signal });
      });
    },

    answer(answer: Answer): void {
      port.postMessage({ ...answer, endMs: Date.now() });
      Atomics.sub(workerLoad, 0, 1);
      Atomics.add(answers, 0, 1);
      Atomics.notify(answers, 0);
      queueMicrotask(pool.fill);
    },

    stop(): void {
      for (const child of children) {
        child.kill('SIGKILL');
        // Its own children may hold the pipes open.
        child.stdout.destroy();
        child.stderr.destroy();
      }
    },
  };

  port.on('message', (job: Job | undefined) => {
    if (job) queue.push(job);
    pool.fill();
  });
}
