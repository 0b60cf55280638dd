import { signalName } from '../../host/processes/async-process.js';
import type { Invocation } from './invocation.js';

export type Outcome =
  'OK' | 'SKIP' | 'IGNORED' | 'EXPECTEDFAIL' | 'FAIL' | 'ERROR' | 'UNEXPECTEDPASS' | 'TIMEOUT' | 'INTERRUPT';

/** One of the results that a test reports in its output. */
export interface Subtest {
  readonly number: number;
  readonly name: string;
  readonly outcome: Outcome;
  readonly reason?: string;
}

/** Reads the output of a test, a line at a time. */
export interface OutputReader {
  /** Gives the subtest that the line reports, if it reports one. */
  read(line: string): Subtest | undefined;
  /** Gives the ways in which the output broke its protocol, and remarks that do not make the test fail. */
  finish(): { readonly errors: readonly string[]; readonly warnings: readonly string[] };
}

export interface TestResult {
  readonly invocation: Invocation;
  readonly outcome: Outcome;
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
  /** Seconds since 1970. */
  readonly startTime: number;
  /** In seconds. */
  readonly duration: number;
  readonly subtests: readonly Subtest[];
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  /** The XML that a GoogleTest program wrote. */
  readonly gtestReport?: string;
}

export function isFailure(outcome: Outcome): boolean {
  return ['FAIL', 'ERROR', 'UNEXPECTEDPASS', 'TIMEOUT', 'INTERRUPT'].includes(outcome);
}

export function isPass(outcome: Outcome): boolean {
  return outcome === 'OK' || outcome === 'EXPECTEDFAIL';
}

export function describeStatus(status: number): string {
  if (status < 0) return `killed by signal ${-status} ${signalName(-status)}`;
  // A shell reports a child's death by a signal this way.
  const signal = status > 128 ? signalName(status - 128) : undefined;
  return signal ? `(exit status ${status} or signal ${status - 128} ${signal})` : `exit status ${status}`;
}

export function describeResult({ status, subtests }: TestResult): string {
  if (status !== 0) return describeStatus(status);
  if (subtests.length === 0) return '';
  const passed = subtests.filter(({ outcome }) => isPass(outcome)).length;
  const ran = subtests.filter(({ outcome }) => outcome !== 'SKIP').length;
  return `${passed === ran ? passed : `${passed}/${ran}`} subtests passed`;
}
