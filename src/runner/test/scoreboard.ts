import type { Invocation } from './invocation.js';
import { describeResult, isFailure, type Outcome, type TestResult } from './result.js';

export type Paint = (outcome: Outcome | 'RUNNING', text: string) => string;

const PLAIN: Paint = (_outcome, text) => text;
const OUTCOME_WIDTH = 'UNEXPECTEDPASS'.length;

const TOTALS: readonly { label: string; outcomes: readonly Outcome[]; always?: boolean }[] = [
  { label: 'Ok:', outcomes: ['OK'], always: true },
  { label: 'Expected Fail:', outcomes: ['EXPECTEDFAIL'] },
  { label: 'Fail:', outcomes: ['FAIL', 'ERROR', 'INTERRUPT'], always: true },
  { label: 'Unexpected Pass:', outcomes: ['UNEXPECTEDPASS'] },
  { label: 'Skipped:', outcomes: ['SKIP'] },
  { label: 'Ignored:', outcomes: ['IGNORED'] },
  { label: 'Timeout:', outcomes: ['TIMEOUT'] },
];

/** Counts the results of a run, and words them in Meson's columns, which scripts parse. */
export class Scoreboard {
  readonly failures: TestResult[] = [];
  private readonly counts = new Map<Outcome, number>();
  private readonly numbers = new WeakMap<Invocation, number>();
  private numbered = 0;
  private readonly labelWidth: number;

  constructor(
    labels: readonly string[],
    private readonly total: number,
  ) {
    this.labelWidth = labels.reduce((width, label) => Math.max(width, label.length), 0);
  }

  record(result: TestResult): void {
    this.counts.set(result.outcome, (this.counts.get(result.outcome) ?? 0) + 1);
    if (isFailure(result.outcome)) this.failures.push(result);
  }

  /** `3/12`. A test gets its number when it is first mentioned, so the numbers are shown in order. */
  counter(invocation: Invocation): string {
    const number = this.numbers.get(invocation) ?? ++this.numbered;
    this.numbers.set(invocation, number);
    return `${String(number).padStart(String(this.total).length)}/${this.total}`;
  }

  row(invocation: Invocation, label: string, outcome: Outcome | 'RUNNING', paint: Paint): string {
    const word = paint(outcome, outcome.padEnd(OUTCOME_WIDTH));
    return `${this.counter(invocation)} ${label.padEnd(this.labelWidth)} ${word}`;
  }

  resultRow(result: TestResult, paint = PLAIN): string {
    const { invocation, outcome, duration } = result;
    const row = this.row(invocation, invocation.label, outcome, paint);
    return `${row} ${duration.toFixed(2).padStart(5)}s   ${describeResult(result)}`.trimEnd();
  }

  failureLines(paint = PLAIN): string[] {
    const rows = this.failures.map((result) => this.resultRow(result, paint));
    return rows.length > 0 ? ['Summary of Failures:', '', ...rows, ''] : [];
  }

  totalLines(): string[] {
    return TOTALS.flatMap(({ label, outcomes, always }) => {
      const count = outcomes.reduce((sum, outcome) => sum + (this.counts.get(outcome) ?? 0), 0);
      return count > 0 || always ? `${label.padEnd(19)}${String(count).padEnd(4)}` : [];
    });
  }
}
