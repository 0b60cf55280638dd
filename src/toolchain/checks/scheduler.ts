import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type { Environment, Host, ProcessResult } from '../../host/host.js';
import { joinWords } from '../../host/shell-words.js';
import { andThen, type Check, type CheckResult, type Pending } from './check.js';

/** Preprocessed headers and the like would swamp the log. */
const LOGGED_OUTPUT_LIMIT = 8000;

function modeArgs({ mode, syntax, code }: Check, output: string): string[] {
  if (syntax === 'rustc') {
    const library = /\bfn\s+main\b/.test(code) ? [] : ['--crate-type', 'lib'];
    return ['--crate-name', 'check', ...(mode === 'compile' ? [...library, '--emit', 'obj'] : []), '-o', output];
  }
  if (mode === 'preprocess') return ['-E', '-P'];
  if (mode === 'assemble') return ['-S', '-o', '-'];
  return mode === 'compile' ? ['-c', '-o', output] : ['-o', output];
}

function keyOf({ command, mode, args, code, suffix, file, wrapper }: Check): string {
  return JSON.stringify([command, mode, args, code, suffix, file, wrapper]);
}

function section(title: string, text: string): string[] {
  const omitted = text.length - LOGGED_OUTPUT_LIMIT;
  const shown = omitted > 0 ? `${text.slice(0, LOGGED_OUTPUT_LIMIT)}\n[${omitted} more characters]` : text.trimEnd();
  return shown === '' ? [] : [`${title}:`, shown];
}

/**
 * Answers checks. Starting one has no effect that a build file could see: it is logged, and its program is run, only
 * when it is waited for. So checks may be started early and in any order, and the log still follows the source.
 */
export class CheckScheduler {
  private readonly started = new Map<string, Pending<CheckResult>>();
  private readonly env: Environment;
  /** The checks that have been started on a guess, and not yet asked for. */
  private readonly guessed = new Set<string>();
  private isGuessing = false;
  private count = 0;

  constructor(
    private readonly host: Host,
    private readonly reporter: Reporter,
    private readonly scratchDir: string,
  ) {
    // Some answers are read from the compiler's messages, which must not be translated.
    this.env = { ...host.env, LC_ALL: 'C' };
  }

  /** With `fresh`, an earlier answer is not reused. */
  start(check: Check, fresh = false): Pending<CheckResult> {
    const key = keyOf(check);
    if (!this.isGuessing) this.guessed.delete(key);
    else if (!this.started.has(key)) this.guessed.add(key);
    const pending = (fresh ? undefined : this.started.get(key)) ?? this.launch(check);
    this.started.set(key, pending);
    return pending;
  }

  /** Starts checks that may never be asked for. A fault in one is left for the real question to find. */
  guess(startChecks: () => unknown): void {
    this.isGuessing = true;
    try {
      startChecks();
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
    } finally {
      this.isGuessing = false;
    }
  }

  /** Drops the guesses that were wrong, before a file that they read can change. */
  readonly forgetGuesses = (): void => {
    for (const key of this.guessed) this.started.delete(key);
    this.guessed.clear();
  };

  /** Starts a tool that reads no source, such as `cc --version`. It is logged as checks are. */
  startTool(argv: readonly string[]): Pending<ProcessResult> {
    return andThen(this.host.start({ argv, env: this.env }), (result) => this.log(argv, result));
  }

  /** Writes a source for a tool that `start` cannot drive, and gives its path. */
  writeSource(code: string, suffix: string): string {
    const path = join(this.scratchDir, `check${this.count++}.${suffix}`);
    this.host.writeFile(path, `${code}\n`);
    return path;
  }

  removeScratchFiles(): void {
    if (this.count > 0) this.host.remove(this.scratchDir);
  }

  private launch(check: Check): Pending<CheckResult> {
    if (check.file !== undefined) this.host.makeDirectory(this.scratchDir);
    const source = check.file ?? this.writeSource(check.code, check.suffix);
    const output = join(this.scratchDir, `output${this.count++}.${check.mode === 'compile' ? 'o' : 'exe'}`);
    const argv = [...check.command, source, ...modeArgs(check, output), ...check.args];
    return andThen(this.host.start({ argv, cwd: this.scratchDir, env: this.env }), (result) => {
      const { status, stdout, stderr, startError } = this.log(argv, result, check.code);
      const success = status === 0;
      const program = success && check.mode === 'run' ? this.run([...(check.wrapper ?? []), output]) : undefined;
      return { success, stdout, stderr: startError ?? stderr, output, program };
    });
  }

  private run(argv: readonly string[]): ProcessResult {
    const result = this.log(argv, this.host.run({ argv }));
    return { ...result, stderr: result.startError ?? result.stderr };
  }

  private log(argv: readonly string[], result: ProcessResult, code = ''): ProcessResult {
    const lines = [
      `Command: ${joinWords(argv)}`,
      ...section('Code', code),
      ...section('Standard output', result.stdout),
      ...section('Standard error', result.startError ?? result.stderr),
      `Exit status: ${result.status}`,
      '-----------',
    ];
    this.reporter.detail(lines.join('\n'));
    return result;
  }
}
