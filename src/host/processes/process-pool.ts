import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { ProcessRequest, ProcessResult, RunningProcess } from '../host.js';
import { serveJobs, type Answer, type Job, type PoolState, type Timing, type WorkerSetup } from './pool-worker.js';
import { exitStatus, runProcess, startFailure } from './run-process.js';

const WORKER_SOURCE = `(${serveJobs.toString()})(require('node:child_process'), require('node:worker_threads').workerData)`;

/** What the real machine's pool offers beyond `RunningProcess`. Another host need not. */
export interface PooledProcess extends RunningProcess {
  /** Whether `wait` would return at once. */
  isDone?(): boolean;
  /** Whether it gets on while the caller does something other than wait for it. */
  isInBackground?(): boolean;
  /** Says that nobody will wait for it, so it need not begin. */
  cancel?(): void;
  /** When it ran, in milliseconds since 1970; absent until it has ended. */
  timing?(): Timing | undefined;
}

function cell(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

function claim(job: Job): boolean {
  return Atomics.compareExchange(job.claim, 0, 0, 1) === 0;
}

/**
 * Runs processes side by side for a caller that is synchronous. A worker thread watches them, and is started once two
 * jobs are open. The caller, in place of sleeping, runs the job that it waits for if that has not begun. So a lone
 * job needs no worker, nobody waits for the worker to start up, and what is needed now goes before the queue.
 */
export class ProcessPool {
  private readonly state: PoolState = { workerLoad: cell(), mainLoad: cell(), answers: cell(), stopped: cell() };
  private readonly open = new Map<number, Job>();
  private readonly results = new Map<number, ProcessResult>();
  private readonly timings = new Map<number, Timing>();
  private thread: { readonly worker: Worker; readonly port: MessagePort } | undefined;
  private nextId = 0;

  constructor(private readonly limit: number) {}

  start(request: ProcessRequest): PooledProcess {
    const job = { id: this.nextId++, request, claim: cell() };
    this.open.set(job.id, job);
    if (this.thread) this.thread.port.postMessage(job);
    else if (this.open.size > 1) this.prepare();
    let result: ProcessResult | undefined;
    return {
      wait: () => (result ??= this.finish(job)),
      isDone: () => result !== undefined || (this.collect(), this.results.has(job.id)),
      isInBackground: () => this.thread !== undefined,
      timing: () => this.timings.get(job.id),
      cancel: () => {
        if (!claim(job)) return;
        this.open.delete(job.id);
        result = startFailure('it was cancelled');
      },
    };
  }

  /** Starts the worker, if it can be of use. */
  prepare(): void {
    if (!this.thread && this.limit > 1) this.startWorker();
  }

  /** Kills what is running, and fails what has not begun. */
  release(): void {
    if (!this.thread) return;
    Atomics.store(this.state.stopped, 0, 1);
    this.thread.port.postMessage(undefined);
    for (const job of this.open.values()) {
      if (claim(job)) this.results.set(job.id, startFailure('the pool was released'));
      else this.sleepUntil(() => this.results.has(job.id));
    }
    this.thread.port.close();
    void this.thread.worker.terminate();
    this.thread = undefined;
  }

  private startWorker(): void {
    const { port1: port, port2 } = new MessageChannel();
    const workerData: WorkerSetup = { ...this.state, limit: this.limit, port: port2 };
    const worker = new Worker(WORKER_SOURCE, { eval: true, execArgv: [], workerData, transferList: [port2] });
    // A worker that cannot start claims nothing, so the main thread does all the work.
    worker.on('error', () => {}).unref();
    this.thread = { worker, port };
    for (const job of this.open.values()) port.postMessage(job);
  }

  private finish(job: Job): ProcessResult {
    this.sleepUntil(() => this.results.has(job.id) || claim(job));
    const result = this.results.get(job.id) ?? this.runHere(job);
    this.results.delete(job.id);
    this.open.delete(job.id);
    return result;
  }

  private runHere({ id, request }: Job): ProcessResult {
    Atomics.store(this.state.mainLoad, 0, 1);
    const startMs = Date.now();
    const result = runProcess(request);
    this.timings.set(id, { startMs, endMs: Date.now() });
    Atomics.store(this.state.mainLoad, 0, 0);
    this.thread?.port.postMessage(undefined);
    return result;
  }

  private sleepUntil(done: () => boolean): void {
    for (;;) {
      const seen = Atomics.load(this.state.answers, 0);
      this.collect();
      if (done()) return;
      Atomics.wait(this.state.answers, 0, seen);
    }
  }

  private collect(): void {
    for (let entry; (entry = this.thread && receiveMessageOnPort(this.thread.port));) {
      const { id, status, signal, stdout, stderr, startError, startMs, endMs } = entry.message as Answer & Timing;
      this.timings.set(id, { startMs, endMs });
      const ended = { status: exitStatus(status, signal), stdout, stderr };
      this.results.set(id, startError === undefined ? ended : startFailure(startError));
    }
  }
}
