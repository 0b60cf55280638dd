import { batchKey, type Membership } from './batches/batch.js';
import type { Check } from './check.js';
import { assertAnswered, mishapOf } from './mishaps.js';
import type { CheckRunner, Job, Outcome, ToolRequest } from './runner.js';

/** A larger batch saves little more, and costs more when it fails. */
const LARGEST_BATCH = 100;

export interface Question {
  readonly key: string;
  readonly request: Check | ToolRequest;
  readonly isFresh: boolean;
  /** Absent when it has to run alone. */
  membership?: Membership;
  /** The process that is answering it, or has. */
  job?: Job;
  /** All that this process answers, if it is a batch that has not been read yet. */
  batch?: Batch;
  outcome?: Outcome;
  /** For the log. */
  origin?: string;
}

interface Batch {
  readonly job: Job;
  readonly membership: Membership;
  readonly members: readonly Question[];
  readonly items: readonly string[];
}

/** The questions of one run, each on its way to an answer: from the cache, from a batch, or from its own process. */
export class Questions {
  private readonly byKey = new Map<string, Question>();
  /** Those that no process has been started for, oldest first. */
  private readonly held = new Set<Question>();
  private readonly batches = new Set<Batch>();

  constructor(private readonly runner: CheckRunner) {}

  find(key: string): Question | undefined {
    return this.byKey.get(key);
  }

  add(key: string, request: Check | ToolRequest, membership: Membership | undefined, isFresh: boolean): Question {
    const outcome = isFresh ? undefined : this.runner.recall(request);
    const origin = outcome && 'From the check cache';
    const question = { key, request, isFresh, membership, job: undefined, batch: undefined, outcome, origin };
    this.byKey.set(key, question);
    if (!outcome) this.held.add(question);
    return question;
  }

  /** Whoever asks the same from now on gets a new answer. */
  forget(question: Question): void {
    if (this.byKey.get(question.key) === question) this.byKey.delete(question.key);
  }

  drop(question: Question): void {
    const { batch, job } = question;
    this.forget(question);
    this.held.delete(question);
    question.batch = undefined;
    if (batch?.members.some((member) => member.batch === batch)) return;
    if (batch) this.batches.delete(batch);
    job?.cancel();
  }

  /** Starts a process for it alone, unless it has one or has an answer. */
  launch(question: Question): void {
    if (!this.held.delete(question)) return;
    const { request } = question;
    question.membership = undefined;
    question.job = 'mode' in request ? this.runner.launch(request) : this.runner.launchTool(request);
  }

  /** Starts all that is held, in order; or only what cannot join a batch. */
  launchAll(which: 'all' | 'alone' = 'all'): void {
    for (const batch of this.batches) if (batch.job.isDone()) this.read(batch);
    const groups = new Map<unknown, Question[]>();
    for (const question of this.held) {
      const { request, membership } = question;
      if (membership && which === 'alone') continue;
      const key = membership && 'mode' in request ? batchKey(request, membership) : question;
      const group = groups.get(key);
      if (group) group.push(question);
      else groups.set(key, [question]);
    }
    for (const group of groups.values()) {
      for (let at = 0; at < group.length; at += LARGEST_BATCH) this.launchTogether(group.slice(at, at + LARGEST_BATCH));
    }
  }

  /** Its answer, if that takes no waiting. */
  peek(question: Question): Outcome | undefined {
    if (question.outcome || !question.job?.isDone()) return question.outcome;
    if (question.batch) this.read(question.batch);
    else question.outcome = question.job.wait();
    return question.outcome;
  }

  /** Waits for its answer. It throws if the machine is in no state to give one. */
  take(question: Question): Outcome {
    const { request } = question;
    let outcome = this.wait(question);
    if (question.job && mishapOf(request, outcome) !== undefined) {
      // The other processes may have used up the memory, so it gets one more try when they have ended.
      for (const { job } of this.byKey.values()) job?.wait();
      question.outcome = undefined;
      this.held.add(question);
      outcome = this.wait(question);
      assertAnswered(request, outcome);
    }
    return outcome;
  }

  private wait(question: Question): Outcome {
    // A look at its batch may have sent it back to wait for another.
    if (question.membership && this.held.has(question)) this.launchAll();
    while (question.batch) {
      this.read(question.batch);
      this.launchAll();
    }
    this.launch(question);
    question.outcome ??= question.job?.wait();
    if (!question.outcome) throw new TypeError('a question was waited for after it was dropped');
    return question.outcome;
  }

  private launchTogether(members: readonly Question[]): void {
    const [first] = members;
    if (!first) return;
    const { request, membership } = first;
    if (members.length === 1 || !membership || !('mode' in request)) return this.launch(first);
    const items = members.map((member) => member.membership?.item ?? '');
    const job = this.runner.launch(membership.kind.combine(request, items, membership.shared));
    const batch = { job, membership, members, items };
    this.batches.add(batch);
    for (const member of members) {
      this.held.delete(member);
      member.job = job;
      member.batch = batch;
    }
  }

  private read(batch: Batch): void {
    this.batches.delete(batch);
    const { job, membership, members, items } = batch;
    const result = job.wait();
    const findings = membership.kind.read(result, items);
    for (const [index, member] of members.entries()) {
      if (member.batch !== batch) continue;
      member.batch = undefined;
      const finding = findings[index] ?? 'alone';
      if (typeof finding === 'object') {
        member.outcome = { ...finding, stderr: '', argv: result.argv, output: '' };
        member.origin = `Proved by one process for ${members.length} checks (--serial-checks runs each alone)`;
      } else {
        if (finding === 'alone') member.membership = undefined;
        member.job = undefined;
        this.held.add(member);
      }
    }
  }
}
