import { join } from 'node:path';
import type { Environment, Host, ProcessResult } from '../../host/host.js';
import type { PooledProcess } from '../../host/process-pool.js';
import type { Check } from './check.js';

/** What a compiler or another tool did. */
export interface Outcome extends ProcessResult {
  readonly argv: readonly string[];
  /** The file that it wrote, if it was to write one. It lasts until setup ends. */
  readonly output: string;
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

function jobOf(process: PooledProcess, argv: readonly string[], output: string): Job {
  return {
    wait: () => ({ ...process.wait(), argv, output }),
    isDone: () => process.isDone?.() ?? false,
    cancel: () => process.cancel?.(),
    remember: () => {},
  };
}

/** Runs one process for each question that it is given. It logs nothing, and never runs a check's program. */
export class CheckRunner {
  private readonly env: Environment;
  private count = 0;

  constructor(
    private readonly host: Host,
    private readonly scratchDir: string,
  ) {
    // Some answers are read from the compiler's messages, which must not be translated.
    this.env = { ...host.env, LC_ALL: 'C' };
  }

  /** An answer from an earlier setup that still stands. */
  recall(_question: Check | ToolRequest): Outcome | undefined {
    return undefined;
  }

  launch(check: Check): Job {
    if (check.file !== undefined) this.host.makeDirectory(this.scratchDir);
    const source = check.file ?? this.writeSource(check.code, check.suffix);
    const output = join(this.scratchDir, `output${this.count++}.${check.mode === 'compile' ? 'o' : 'exe'}`);
    const argv = [...check.command, source, ...modeArgs(check, output), ...check.args];
    return jobOf(this.host.start({ argv, cwd: this.scratchDir, env: this.env }), argv, output);
  }

  launchTool({ argv, env = this.env }: ToolRequest): Job {
    return jobOf(this.host.start({ argv, env }), argv, '');
  }

  /** Setup is about to change this file or folder or, with no path, to run a command that may change any. */
  filesMayHaveChanged(_path?: string): void {}

  /** Writes a source, and gives its path. */
  writeSource(code: string, suffix: string): string {
    const path = join(this.scratchDir, `check${this.count++}.${suffix}`);
    this.host.writeFile(path, `${code}\n`);
    return path;
  }

  /** Ends the run. The host's pool must have been released. */
  release(): void {
    if (this.count > 0) this.host.remove(this.scratchDir);
  }
}
