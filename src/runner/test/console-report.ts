import type { Output } from '../output.js';
import { reportsSubtests } from './execute.js';
import type { Invocation } from './invocation.js';
import type { TestRequest } from './request.js';
import { isFailure, isPass, type Subtest, type TestResult } from './result.js';
import type { Paint, Scoreboard } from './scoreboard.js';

const OUTPUT_START = `${'―'.repeat(37)} ✀  ${'―'.repeat(37)}`;
const OUTPUT_END = '―'.repeat(78);

/** Tells a person how the tests go. */
export class ConsoleReport {
  private readonly running = new Set<Invocation>();
  private atLineStart = true;

  constructor(
    private readonly output: Output,
    private readonly request: TestRequest,
    private readonly board: Scoreboard,
  ) {}

  /** A verbose test that runs alone is shown as it prints. Others would mix their lines. */
  showsLive(invocation: Invocation): boolean {
    return invocation.verbose && invocation.exclusive && !invocation.cannotRun && !reportsSubtests(invocation.test);
  }

  started(invocation: Invocation): void {
    const { output } = this;
    this.running.add(invocation);
    if (invocation.verbose && !invocation.cannotRun) {
      output.line(this.board.row(invocation, invocation.label, 'RUNNING', this.paint));
      output.line(`>>> ${invocation.commandLine}`);
    }
    if (this.showsLive(invocation)) output.line(OUTPUT_START);
    else if (!invocation.interactive) this.showProgress();
  }

  liveOutput(text: string): void {
    this.output.write(text);
    this.atLineStart = text.endsWith('\n');
  }

  subtest(invocation: Invocation, { name, number, outcome, reason }: Subtest): void {
    if (!invocation.verbose && !(this.request.printErrorlogs && isFailure(outcome))) return;
    this.output.line(`▶ ${this.board.row(invocation, name || `subtest ${number}`, outcome, this.paint)}`);
    if (reason) this.output.line(`  Reason: ${reason}`);
  }

  finished(result: TestResult): void {
    const { output, request } = this;
    const { invocation, outcome } = result;
    const [live, failed] = [this.showsLive(invocation), isFailure(outcome)];
    this.running.delete(invocation);
    if (live) output.line(this.atLineStart ? OUTPUT_END : `\n${OUTPUT_END}`);
    this.atLineStart = true;

    if (!request.quiet || !isPass(outcome)) {
      output.line(this.board.resultRow(result, this.paint));
      if (failed && !invocation.verbose) output.line(`>>> ${invocation.commandLine}`);
      for (const remark of this.lastLines([...result.warnings, ...result.errors], invocation)) output.line(remark);
      if (!live && (invocation.verbose || (failed && request.printErrorlogs))) this.showOutput(result);
      if (failed || invocation.verbose) output.line();
    }
    this.showProgress();
  }

  summarize(logPath: string | undefined): void {
    const { verbose, printErrorlogs, interactive, gdb } = this.request;
    const failures = verbose || printErrorlogs || interactive || gdb ? this.board.failureLines(this.paint) : [];
    for (const line of ['', ...failures, ...this.board.totalLines(), '']) this.output.line(line);
    if (logPath) this.output.line(`Full log written to ${logPath}`);
  }

  private readonly paint: Paint = (outcome, text) => {
    const { blue, green, red, yellow } = this.output.colors;
    if (outcome === 'RUNNING') return blue(text);
    return outcome === 'OK' ? green(text) : isFailure(outcome) ? red(text) : yellow(text);
  };

  private showProgress(): void {
    const labels = [...this.running].map(({ label }) => label);
    this.output.progress(labels.length > 0 ? `running ${labels.join(', ')}` : '');
  }

  private lastLines(lines: readonly string[], { verbose }: Invocation): readonly string[] {
    const hidden = verbose ? 0 : lines.length - this.request.maxLines;
    return hidden > 0 ? [`(${hidden} earlier lines are left out)`, ...lines.slice(hidden)] : lines;
  }

  private showOutput({ invocation, stdout, stderr, subtests }: TestResult): void {
    const section = (title: string, text: string): string[] => {
      const lines = text === '' ? [] : this.lastLines(text.replace(/\n$/, '').split('\n'), invocation);
      return lines.length > 0 && stderr !== '' ? [this.output.colors.bold(title), ...lines] : [...lines];
    };
    // A verbose run has shown the subtests already.
    const shown = invocation.verbose && subtests.length > 0 ? '' : stdout;
    const lines = [...section('stdout:', shown), ...section('stderr:', stderr)];
    if (lines.length > 0) this.output.line([OUTPUT_START, ...lines, OUTPUT_END].join('\n'));
  }
}
