import type { Reporter } from '../../diagnostics/reporter.js';
import type { Environment, Host, ProcessResult } from '../../host/host.js';
import type { Membership } from './batches/batch.js';
import type { Check, CheckResult, Pending } from './check.js';
import { describeProcess } from './log.js';
import { Questions, type Question } from './questions.js';
import type { CheckRunner, Outcome, ToolRequest } from './runner.js';

/** Thrown in place of waiting, while the scheduler is guessing. */
export const NOT_YET_KNOWN = new Error('the answer is not known yet');

/** Runs on from where the build files stand, and starts the checks that it meets. */
export type Scout = () => void;

type Answer = CheckResult & ProcessResult;

interface Chore {
  readonly run: () => void;
  /** The question whose answer it stores in the cache, with the files as they are when it runs. */
  readonly stores?: Question;
}

/** A batch gains from many members, but lone checks need only keep the processors busy. */
const MOST_GUESSES = 400;
const LONE_GUESSES_PER_PROCESSOR = 12;

/**
 * Answers checks. Starting one has no effect that a build file could see: it is logged, and its program is run, only
 * when it is waited for. So checks may be started early and in any order, and the log still follows the source.
 */
export class CheckScheduler {
  scout: Scout | undefined;
  /** The scout is to guess that the open checks fail, and so to find what is tried next. */
  isDoubting = false;
  private readonly questions: Questions;
  private readonly answers = new WeakMap<Question, Pending<Answer>>();
  /** What has been started on a guess, and not yet asked for. */
  private readonly guessed = new Set<Question>();
  /** What has been asked for, and not yet waited for. */
  private readonly unread = new Set<Question>();
  /** The open questions that the scout has met, while it runs. */
  private met: Set<Question> | undefined;
  private readonly readings = new Map<string, unknown>();
  private readonly chores: Chore[] = [];
  private isAtChores = false;
  private loneGuesses = 0;
  private scoutHasMore = false;
  private spareWork: Iterator<void> | undefined;

  constructor(
    private readonly host: Host,
    private readonly reporter: Reporter,
    readonly runner: CheckRunner,
    /** Runs each check alone, when it is waited for. */
    private readonly isSerial = false,
  ) {
    this.questions = new Questions(runner);
  }

  get isGuessing(): boolean {
    return this.met !== undefined;
  }

  /** How many checks without an answer the scout has met. */
  get openGuesses(): number {
    return this.met?.size ?? 0;
  }

  /** Whether the scout has gone far enough. */
  get hasEnoughGuesses(): boolean {
    if (this.isDoubting) return this.openGuesses >= this.host.cpuCount;
    return this.openGuesses >= MOST_GUESSES || this.loneGuesses >= LONE_GUESSES_PER_PROCESSOR * this.host.cpuCount;
  }

  /** With `fresh`, an answer that has been given before is not reused. */
  start(check: Check, fresh = false, membership?: Membership): Pending<CheckResult> {
    const { command, mode, args, code, suffix, file, wrapper } = check;
    const key = JSON.stringify([command, mode, args, code, suffix, file, wrapper]);
    return this.ask(key, check, fresh, this.isSerial ? undefined : membership);
  }

  /** Starts a program that only looks something up, such as `cc --version`. It is logged as checks are. */
  startTool(argv: readonly string[], env?: Environment): Pending<Answer> {
    return this.ask(JSON.stringify([argv, env]), { argv, env }, false, undefined);
  }

  /** Writes a source for a tool that `start` cannot drive, and gives its path. */
  writeSource(code: string, suffix: string): string {
    if (this.isGuessing) throw NOT_YET_KNOWN;
    return this.runner.writeSource(code, suffix);
  }

  /** Keeps what has been worked out from files, for the evaluator and the scout alike, until one may have changed. */
  whileFilesStand<T>(key: string, compute: () => T): T {
    if (!this.readings.has(key)) this.readings.set(key, compute());
    return this.readings.get(key) as T;
  }

  /** An answer that no build file has had yet may no longer be the one that it would get. */
  readonly filesMayChange = (path?: string, isNewFolder = false): void => {
    const matters = (question: Question): boolean => !isNewFolder || path === undefined || mayMind(question, path);
    if (!isNewFolder || this.chores.some(({ stores }) => stores && matters(stores))) this.doChores();
    this.runner.filesMayHaveChanged(isNewFolder);
    this.readings.clear();
    for (const question of [...this.guessed, ...this.unread]) {
      if (!matters(question)) continue;
      if (this.guessed.delete(question)) this.questions.drop(question);
      else this.questions.forget(question);
      this.unread.delete(question);
    }
  };

  /** Runs an action, and takes steps of other work whenever it would sleep until a process ends. */
  fillingWaits<T>(steps: Iterator<void> | undefined, action: () => T): T {
    this.spareWork = steps;
    try {
      return action();
    } finally {
      this.spareWork = undefined;
    }
  }

  /** Puts a step off until the next wait for a process, or until just before a file may change. */
  defer(run: () => void): void {
    this.chores.push({ run });
  }

  /** Takes the steps that were put off, in their order. One that throws stays first, so no `catch` can lose its error. */
  doChores(hasTime = (): boolean => true): void {
    if (this.isAtChores) return;
    this.isAtChores = true;
    try {
      for (; this.chores[0] && hasTime(); this.chores.shift()) this.chores[0].run();
    } finally {
      this.isAtChores = false;
    }
  }

  private isUnderWay(question: Question): boolean {
    return question.job?.isInBackground() === true && !this.questions.peek(question);
  }

  private ask(
    key: string,
    request: Check | ToolRequest,
    fresh: boolean,
    membership: Membership | undefined,
  ): Pending<Answer> {
    const earlier = this.questions.find(key);
    const isUsable = earlier && (!fresh || this.guessed.has(earlier));
    const question = isUsable ? earlier : this.questions.add(key, request, membership, fresh);
    if (this.met) return this.noteGuess(question, this.met, !isUsable);

    const wasGuessed = this.guessed.delete(question);
    // A member waits for others to join it.
    if (!this.isSerial && !membership) this.questions.launch(question);
    let answer = this.answers.get(question);
    if (!answer) {
      let result: Answer | undefined;
      answer = {
        wait: () => (result ??= this.conclude(question, wasGuessed)),
        isUnderWay: () => this.isUnderWay(question),
      };
      this.answers.set(question, answer);
      this.unread.add(question);
    }
    return answer;
  }

  private noteGuess(question: Question, met: Set<Question>, isNew: boolean): Pending<Answer> {
    if (isNew) this.guessed.add(question);
    if (!met.has(question) && !this.questions.peek(question)) {
      met.add(question);
      if (!question.membership) this.loneGuesses++;
    }
    return {
      wait: () => {
        const outcome = this.questions.peek(question);
        if (!outcome || isRun(question.request)) throw NOT_YET_KNOWN;
        return resultOf(outcome);
      },
    };
  }

  private conclude(question: Question, wasGuessed: boolean): Answer {
    if (this.isGuessing) throw NOT_YET_KNOWN;
    if (!this.isSerial && !this.questions.peek(question)) {
      const isRunningLow = this.scoutHasMore && this.guessed.size < 2 * this.host.cpuCount;
      if ((!wasGuessed || isRunningLow) && !this.isAtChores) this.lookAhead();
      this.questions.launchAll();
      if (this.isQueueEmpty(question)) this.lookForFallbacks();
      this.doChores(() => this.isUnderWay(question));
      while (this.spareWork && this.isUnderWay(question)) {
        if (this.spareWork.next().done) this.spareWork = undefined;
      }
    }
    const outcome = this.questions.take(question);
    this.unread.delete(question);
    const { request, origin, job } = question;
    if (job) this.chores.push({ run: () => job.remember(request, outcome), stores: question });
    this.reporter.detail(describeProcess(outcome.argv, outcome, 'code' in request ? request.code : '', origin));
    if (!isRun(request) || outcome.status !== 0) return resultOf(outcome);
    if (outcome.hasRun) return { ...resultOf(outcome), program: { status: 0, stdout: '', stderr: '' } };
    const program = this.run([...(request.wrapper ?? []), outcome.output], question.isFresh);
    if (program.status === 0) this.chores.push({ run: () => this.runner.rememberRun(request), stores: question });
    return { ...resultOf(outcome), program };
  }

  /** Runs the scout. Meanwhile, waiting for a check that is still open throws `NOT_YET_KNOWN`. */
  private lookAhead(): void {
    const { scout } = this;
    if (!scout) return;
    this.questions.launchAll('alone');
    const met = (this.met = new Set<Question>());
    this.loneGuesses = 0;
    try {
      scout();
      this.scoutHasMore = this.hasEnoughGuesses;
    } finally {
      this.met = undefined;
    }
    // The scout knows more than it did, so an open question that it no longer meets was a wrong guess.
    for (const question of this.guessed) {
      if (met.has(question) || this.questions.peek(question)) continue;
      this.questions.drop(question);
      this.guessed.delete(question);
    }
  }

  /** Whether a processor is idle, or will be when its process ends. */
  private isQueueEmpty(awaited: Question): boolean {
    if (this.isAtChores || !('mode' in awaited.request) || !this.isUnderWay(awaited)) return false;
    const others = [...this.guessed, ...this.unread].filter((question) => !this.questions.peek(question));
    return new Set(others.map(({ job }) => job)).size <= this.host.cpuCount;
  }

  private lookForFallbacks(): void {
    this.met = new Set<Question>();
    this.isDoubting = true;
    try {
      this.scout?.();
    } finally {
      this.met = undefined;
      this.isDoubting = false;
    }
    this.questions.launchAll();
  }

  /** A program that the user wrote may write files. */
  private run(argv: readonly string[], isUsers: boolean): ProcessResult {
    if (isUsers) this.filesMayChange();
    const result = isUsers ? this.host.run({ argv }) : this.host.start({ argv }).wait();
    this.reporter.detail(describeProcess(argv, result));
    return { ...result, stderr: result.startError ?? result.stderr };
  }
}

function isRun(request: Check | ToolRequest): request is Check & { readonly mode: 'run' } {
  return 'mode' in request && request.mode === 'run';
}

function resultOf({ status, stdout, stderr, startError, output }: Outcome): Answer {
  return { success: status === 0, status, stdout, stderr: startError ?? stderr, startError, output };
}

/** Whether a new, empty folder could matter: to `-Wmissing-include-dirs`, or to a path that leads through it. */
function mayMind({ key }: Question, folder: string): boolean {
  return key.includes(JSON.stringify(folder).slice(1, -1)) || /\.\.|missing-include-dirs/.test(key);
}
