import { join } from 'node:path';
import type { Environment, Host, ProcessResult } from '../../host/host.js';
import { PRIVATE_DIR } from '../../host/paths.js';
import type { PooledProcess } from '../../host/processes/process-pool.js';
import { CheckCache, type Recorder } from '../cache/check-cache.js';
import { digest } from '../cache/facts.js';
import type { CacheStore } from '../cache/store.js';
import type { Check } from './check.js';

/** What a compiler or another tool did. */
export interface Outcome extends ProcessResult {
  readonly argv: readonly string[];
  /** The file that it wrote, if it was to write one. It lasts until setup ends. */
  readonly output: string;
  /** It is a trial whose program ran well in an earlier setup. There is no output. */
  readonly hasRun?: boolean;
}

/** A program that only looks something up, such as `cc --version`. */
export interface ToolRequest {
  readonly argv: readonly string[];
  /** The whole environment. The default is that of checks. */
  readonly env?: Environment;
}

export interface Job {
  wait(): Outcome;
  isDone(): boolean;
  isInBackground(): boolean;
  cancel(): void;
  /**
   * Called when a build file takes an answer of this job, and no file has changed since it began. The answer is the
   * job's own outcome, or what a batch has proved of one of its members.
   */
  remember(question: Check | ToolRequest, answer: Outcome): void;
}

function modeArgs({ mode, syntax, code }: Check, output: string): string[] {
  if (syntax === 'rustc') {
    const library = /\bfn\s+main\b/.test(code) ? [] : ['--crate-type', 'lib'];
    return ['--crate-name', 'check', ...(mode === 'compile' ? [...library, '--emit', 'obj'] : []), '-o', output];
  }
  if (mode === 'preprocess') return ['-E', '-P'];
  if (mode === 'assemble') return ['-S', '-o', '-'];
  return mode === 'compile' ? ['-c', '-o', output] : ['-o', output];
}

/**
 * Answers a question from the cache, or with a process of its own. It logs nothing, and never runs a check's program.
 */
export class CheckRunner {
  private readonly env: Environment;
  private readonly scratchDir: string;
  private readonly cache: CheckCache | undefined;
  /** What the cache was asked for in vain. Any other question would not be looked up next time either. */
  private readonly missed = new WeakSet<Check | ToolRequest>();
  /** Each is stored once its program has run. */
  private readonly trials = new WeakMap<Check, () => void>();
  /** Goes into the name of each scratch file. It is known once the scratch folder is made. */
  private tag: string | undefined;
  private count = 0;
  private readonly scripts = new Set<string>();

  constructor(
    private readonly host: Host,
    buildDir: string,
    store?: CacheStore,
  ) {
    // Some answers are read from the compiler's messages, which must not be translated.
    this.env = { ...host.env, LC_ALL: 'C' };
    this.scratchDir = join(buildDir, PRIVATE_DIR, 'checks');
    this.cache = store && new CheckCache(host, store, { buildDir, scratchDir: this.scratchDir }, this.env);
  }

  /** An answer from an earlier setup that still stands. */
  recall(question: Check | ToolRequest): Outcome | undefined {
    const outcome = 'mode' in question ? this.recallCheck(question) : this.recallTool(question);
    if (!outcome) this.missed.add(question);
    return outcome;
  }

  launch(check: Check): Job {
    const source = check.file ?? this.writeSource(check.code, check.suffix);
    const output = this.outputFor(check);
    const recorder = this.cache?.record(check, { source, depfile: `${output}.d` });
    const start = [...check.command, source, ...modeArgs(check, output)];
    const argv = [...start, ...(recorder?.args ?? []), ...check.args];
    const process = this.host.start({ argv, cwd: this.scratchDir, env: this.env });
    return this.jobOf(process, recorder, [...start, ...check.args], output);
  }

  launchTool({ argv, env = this.env }: ToolRequest): Job {
    const recorder = this.cache?.record({ argv, env });
    return this.jobOf(this.host.start({ argv, env }), recorder, argv, '');
  }

  /** The program of a check has run, and ended well. */
  rememberRun(check: Check): void {
    this.trials.get(check)?.();
  }

  /** Setup is about to change a file, to make a folder, or to run a command that may change anything. */
  filesMayHaveChanged(isNewFolder: boolean): void {
    this.cache?.forgetFiles(isNewFolder);
  }

  /** Writes a source, and gives its path. */
  writeSource(code: string, suffix: string): string {
    const path = this.scratchFile('check', suffix);
    this.host.writeFile(path, `${code}\n`);
    return path;
  }

  /** Writes a script that only a look-up tool reads, once. Its path stands for its text, in the cache too. */
  toolScript(text: string, suffix: string): string {
    const path = join(this.scratchDir, `script-${digest(text)}.${suffix}`);
    if (!this.scripts.has(path)) {
      this.makeScratchFolder();
      this.host.writeFile(path, text);
      this.scripts.add(path);
    }
    return path;
  }

  /** Ends the run. The host's pool must have been released. */
  release(): void {
    this.cache?.save();
    if (this.tag !== undefined) this.host.remove(this.scratchDir);
  }

  private recallCheck(check: Check): Outcome | undefined {
    if (!this.cache) return undefined;
    const output = this.outputFor(check);
    const answer = this.cache.recall(check);
    if (!answer) return undefined;
    const { product, ...result } = answer;
    if (product) this.host.writeFile(output, product);
    const source = check.file ?? `check.${check.suffix}`;
    const argv = [...check.command, source, ...modeArgs(check, output), ...check.args];
    return { ...result, argv, output, hasRun: check.isTrial };
  }

  private recallTool({ argv, env = this.env }: ToolRequest): Outcome | undefined {
    const answer = this.cache?.recall({ argv, env });
    return answer && { ...answer, argv, output: '' };
  }

  private jobOf(process: PooledProcess, recorder: Recorder | undefined, argv: readonly string[], output: string): Job {
    return {
      wait: () => {
        const result = process.wait();
        return { ...(recorder?.plain(result) ?? result), argv, output };
      },
      isDone: () => process.isDone?.() ?? false,
      isInBackground: () => process.isInBackground?.() ?? false,
      cancel: () => process.cancel?.(),
      remember: (question, answer) => {
        if (recorder && this.missed.delete(question)) this.store(recorder, question, answer, process.wait());
      },
    };
  }

  private store(recorder: Recorder, question: Check | ToolRequest, answer: Outcome, result: ProcessResult): void {
    if (!('mode' in question))
      return recorder.store({ env: question.env ?? this.env, argv: question.argv }, answer, result);
    if (answer.status === 0 && question.mode === 'run') {
      const mayBeSkipped = question.isTrial && !question.wrapper?.length;
      if (mayBeSkipped) this.trials.set(question, () => recorder.store(question, answer, result));
    } else if (answer.status === 0 && question.mode === 'compile' && question.file !== undefined) {
      // The next check may link the object.
      const product = this.host.readFile(answer.output);
      if (product?.length) recorder.store(question, { ...answer, product }, result);
    } else recorder.store(question, answer, result);
  }

  private outputFor({ mode }: Check): string {
    return this.scratchFile('output', mode === 'compile' ? 'o' : 'exe');
  }

  private scratchFile(stem: string, suffix: string): string {
    this.makeScratchFolder();
    return join(this.scratchDir, `${stem}${this.tag}${this.count++}.${suffix}`);
  }

  private makeScratchFolder(): void {
    if (this.tag !== undefined) return;
    // The folder is left from a setup that was killed, whose compilers may still be writing to it.
    const left = this.host.status(this.scratchDir);
    this.tag = left ? `${Math.floor(left.modifiedMs)}_` : '';
    this.host.makeDirectory(this.scratchDir);
  }
}
