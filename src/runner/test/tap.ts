import type { Outcome, OutputReader, Subtest } from './result.js';

const DIRECTIVE = String.raw`(?:\s*#\s*(skip\S*|todo\b)\s*(.*))?`;
const RESULT = new RegExp(String.raw`^(not )?ok\b\s*(\d+)?\s*((?:\\.|[^#])*)${DIRECTIVE}`, 'i');
const PLAN = new RegExp(String.raw`^1\.\.(\d+)${DIRECTIVE}`, 'i');

function outcomeOf(passed: boolean, directive: string): Outcome {
  if (/^todo/i.test(directive)) return passed ? 'UNEXPECTEDPASS' : 'EXPECTEDFAIL';
  if (!passed) return 'FAIL';
  return directive ? 'SKIP' : 'OK';
}

/** Reads the Test Anything Protocol, versions 12 and 13. Of version 14, the indented subtests are passed over. */
export class TapReader implements OutputReader {
  private readonly errors: string[] = [];
  private readonly warnings: string[] = [];
  private readonly numbers: number[] = [];
  private lineNumber = 0;
  private version = 12;
  private plan: { readonly count: number; readonly endsOutput: boolean } | undefined;
  private followsResult = false;
  /** The indentation of the YAML block that is open. */
  private yamlIndent: string | undefined;
  private bailedOut = false;

  read(rawLine: string): Subtest | undefined {
    const line = rawLine.trimEnd();
    this.lineNumber++;
    if (this.isYaml(line) || line === '' || /^\s*#/.test(line)) return undefined;

    const result = /^(not )?ok/.test(line) && RESULT.exec(line);
    if (result) return this.readResult(result);
    const bailOut = /^Bail out!\s*(.*)/.exec(line);
    if (bailOut) {
      this.bailedOut = true;
      this.errors.push(`the test bailed out${bailOut[1] ? `: ${bailOut[1]}` : ''}`);
      return undefined;
    }
    const plan = PLAN.exec(line);
    const version = /^TAP version (\d+)/.exec(line);
    if (plan) this.readPlan(Number(plan[1]), plan[2]);
    else if (version) this.readVersion(Number(version[1]));
    else if (this.version < 14 || !/^(\s{4}|pragma )/.test(line)) {
      this.warnings.push(`line ${this.lineNumber} of the output is not TAP, and was passed over: ${line}`);
    }
    return undefined;
  }

  finish(): ReturnType<OutputReader['finish']> {
    if (this.yamlIndent !== undefined) this.errors.push("a YAML block does not end with '...'");
    const { length } = this.numbers;
    if (!this.bailedOut && this.plan && this.plan.count !== length) {
      this.errors.push(`the plan has ${this.plan.count} tests, but ${length} ran`);
    } else if (!this.bailedOut && this.numbers.toSorted((a, b) => a - b).some((number, at) => number !== at + 1)) {
      this.errors.push(`the tests are not numbered 1 to ${length}, each once`);
    }
    return { errors: this.errors, warnings: this.warnings };
  }

  private isYaml(line: string): boolean {
    const mayStart = this.followsResult && this.version >= 13;
    this.followsResult = false;
    if (this.yamlIndent === undefined) {
      this.yamlIndent = mayStart ? /^(\s+)---/.exec(line)?.[1] : undefined;
      return this.yamlIndent !== undefined;
    }
    const isInside = line === '' || line.startsWith(this.yamlIndent);
    if (!isInside) this.fault("a YAML block does not end with '...'");
    if (!isInside || /^\s+\.\.\.$/.test(line)) this.yamlIndent = undefined;
    return isInside;
  }

  private readResult([, not, written, name = '', directive = '', reason]: RegExpExecArray): Subtest {
    if (this.plan?.endsOutput) this.fault('a result follows the plan that came after other results');
    const number = written === undefined ? (this.numbers.at(-1) ?? 0) + 1 : Number(written);
    this.numbers.push(number);
    this.followsResult = true;
    return { number, name: name.trim(), outcome: outcomeOf(!not, directive), reason: reason || undefined };
  }

  private readPlan(count: number, directive: string | undefined): void {
    if (this.plan) return this.fault('there is a second plan');
    if (directive !== undefined && (count > 0 || !/^skip/i.test(directive))) {
      this.fault("the only directive that a plan takes is SKIP, in '1..0 # SKIP'");
    }
    this.plan = { count, endsOutput: this.numbers.length > 0 };
  }

  private readVersion(version: number): void {
    if (this.lineNumber > 1) this.fault('the version is not on the first line');
    else if (version < 13) this.fault('a version that is stated must be 13 or more');
    else this.version = version;
  }

  private fault(message: string): void {
    this.errors.push(`line ${this.lineNumber} of the output: ${message}`);
  }
}
