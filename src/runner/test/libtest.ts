import type { Outcome, OutputReader, Subtest } from './result.js';

const OUTCOMES = new Map<string, Outcome>([
  ['ok', 'OK'],
  ['ignored', 'SKIP'],
  ['FAILED', 'FAIL'],
]);

/** Reads what Rust's test harness prints. */
export class LibtestReader implements OutputReader {
  private count = 0;

  read(line: string): Subtest | undefined {
    const [, path, word = '', reason] = /^test (.+) \.\.\. (\w+)(?:, (.*))?/.exec(line) ?? [];
    if (path === undefined) return undefined;
    // A documentation test is named `FILE - ITEM (line N)`.
    const name = path.replace(/^(.*?) - (.*?) ?\(line (\d+)\)/, '$1:$2:$3').replaceAll('::', '.');
    return { number: ++this.count, name, outcome: OUTCOMES.get(word) ?? 'ERROR', reason };
  }

  finish(): ReturnType<OutputReader['finish']> {
    return { errors: [], warnings: [] };
  }
}
