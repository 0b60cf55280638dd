import type { Environment, ProcessResult, QueuedRequest, RunningProcess } from '../host.js';
import { Lanes, type Timing } from './lanes.js';
import { runProcess, startFailure } from './run-process.js';

/** A look that finds nothing costs an exception, and the scout asks thousands of times. */
const GLIMPSE_INTERVAL_MS = 1;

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

interface Job {
  readonly request: QueuedRequest;
  /** Its number with the lanes, while they have it. */
  number?: number;
  result?: ProcessResult;
  timing?: Timing;
}

/**
 * Runs processes side by side for a caller that is synchronous. The lanes are opened once two jobs are. The caller
 * itself runs the job that it waits for if that is far back in the queue, or if the lanes cannot give its exact result.
 */
export class ProcessPool {
  private readonly open = new Set<Job>();
  /** Those that the lanes have, oldest first. */
  private readonly queue = new Map<number, Job>();
  private lanes: Lanes | undefined;
  private hasTriedLanes = false;
  private lastGlimpse = 0;

  constructor(
    private readonly limit: number,
    /** What most processes will be given. */
    private readonly env: Environment,
  ) {}

  start(request: QueuedRequest): PooledProcess {
    const job: Job = { request: { ...request, env: request.env ?? this.env } };
    this.open.add(job);
    if (this.lanes) this.submit(job);
    else if (this.open.size > 1) this.prepare();
    return {
      wait: () => this.finish(job),
      isDone: () => job.result !== undefined || (this.glimpse(), job.result !== undefined),
      isInBackground: () => job.number !== undefined,
      timing: () => job.timing,
      cancel: () => {
        if (!job.result && this.withdraw(job)) this.settle(job, startFailure('it was cancelled'));
      },
    };
  }

  /** Opens the lanes, if they can be of use. */
  prepare(): void {
    if (this.hasTriedLanes || this.limit < 2) return;
    this.hasTriedLanes = true;
    this.lanes = Lanes.open(this.limit, this.env);
    for (const job of this.open) this.submit(job);
  }

  /** Kills what is running, and fails all that has not ended. */
  release(): void {
    this.collect('glimpse');
    this.closeLanes();
    for (const job of this.open) this.settle(job, startFailure('the pool was released'));
  }

  private submit(job: Job): void {
    job.number = this.lanes?.submit(job.request);
    if (job.number !== undefined) this.queue.set(job.number, job);
  }

  private withdraw(job: Job): boolean {
    if (job.number !== undefined && !this.lanes?.withdraw(job.number)) return false;
    this.unqueue(job);
    return true;
  }

  private unqueue(job: Job): void {
    if (job.number !== undefined) this.queue.delete(job.number);
    job.number = undefined;
  }

  private settle(job: Job, result: ProcessResult): ProcessResult {
    this.open.delete(job);
    return (job.result = result);
  }

  private finish(job: Job): ProcessResult {
    if (job.number !== undefined) this.collect('glimpse');
    if ([...this.queue.values()].indexOf(job) >= this.limit) this.withdraw(job);
    while (job.number !== undefined) this.collect('wait');
    if (job.result) return job.result;
    const startMs = Date.now();
    const result = runProcess(job.request);
    job.timing = { startMs, endMs: Date.now() };
    return this.settle(job, result);
  }

  private glimpse(): void {
    if (Math.abs(Date.now() - this.lastGlimpse) < GLIMPSE_INTERVAL_MS) return;
    this.collect('glimpse');
    this.lastGlimpse = Date.now();
  }

  private collect(mode: 'wait' | 'glimpse'): void {
    for (const [number, { result, timing }] of this.lanes?.collect(mode) ?? []) {
      const job = this.queue.get(number);
      if (!job) continue;
      this.unqueue(job);
      job.timing = timing;
      if (result) this.settle(job, result);
    }
    if (this.lanes?.isBroken) this.closeLanes();
  }

  private closeLanes(): void {
    this.lanes?.close(this.queue.size > 0);
    this.lanes = undefined;
    for (const job of this.queue.values()) this.unqueue(job);
  }
}
