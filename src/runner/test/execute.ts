import { join } from 'node:path';
import type { Test, TestProtocol } from '../../graph/test.js';
import { runCaptured, type CaptureResult } from '../../host/processes/async-process.js';
import { runAttached } from '../../host/processes/attached-process.js';
import type { Host } from '../../host/host.js';
import { now } from '../../host/system.js';
import type { Invocation } from './invocation.js';
import { LibtestReader } from './libtest.js';
import { isFailure, type Outcome, type OutputReader, type Subtest, type TestResult } from './result.js';
import { TapReader } from './tap.js';

/** The exit statuses that GNU Automake gave a meaning. */
const SKIP_STATUS = 77;
const HARD_ERROR_STATUS = 99;

const READERS: Partial<Record<TestProtocol, new () => OutputReader>> = { tap: TapReader, rust: LibtestReader };

export interface Execution {
  readonly signal: AbortSignal;
  readonly splitStreams: boolean;
  /** Hears the output as it arrives, unless a protocol reads it. */
  readonly onOutput?: (text: string) => void;
  readonly onSubtest: (subtest: Subtest) => void;
}

/** Whether the test's output holds its results. */
export function reportsSubtests({ protocol }: Test): boolean {
  return protocol in READERS;
}

function outcomeOfStatus(test: Test, status: number): Outcome {
  if (status === test.expectedExitcode) return 'OK';
  if (status === SKIP_STATUS) return 'SKIP';
  return status === HARD_ERROR_STATUS ? 'ERROR' : 'FAIL';
}

function outcomeOfSubtests(subtests: readonly Subtest[], errors: readonly string[], status: number): Outcome {
  if (errors.length > 0 || subtests.some(({ outcome }) => outcome === 'ERROR')) return 'ERROR';
  if (subtests.some(({ outcome }) => isFailure(outcome))) return 'FAIL';
  if (status !== 0) return 'ERROR';
  return subtests.every(({ outcome }) => outcome === 'SKIP') ? 'SKIP' : 'OK';
}

function outcomeOf(
  invocation: Invocation,
  ended: CaptureResult,
  { subtests, errors }: Pick<TestResult, 'subtests' | 'errors'>,
): Outcome {
  const { test } = invocation;
  if (invocation.cannotRun) return 'SKIP';
  if (ended.stopped) return ended.stopped === 'timeout' ? 'TIMEOUT' : 'INTERRUPT';
  if (ended.startError) return 'ERROR';
  if (reportsSubtests(test) && invocation.interactive) return 'IGNORED';
  const plain = reportsSubtests(test)
    ? outcomeOfSubtests(subtests, errors, ended.status)
    : outcomeOfStatus(test, ended.status);
  if (!test.expectedFail) return plain;
  return plain === 'OK' ? 'UNEXPECTEDPASS' : plain === 'FAIL' ? 'EXPECTEDFAIL' : plain;
}

/** Runs the process, and passes each line of its standard output on to `onLine`, if there is one. */
async function runProcess(
  { cwd, env, timeoutMs, interactive, cannotRun }: Invocation,
  argv: readonly string[],
  { signal, splitStreams, onOutput }: Execution,
  onLine: ((line: string) => void) | undefined,
): Promise<CaptureResult> {
  if (cannotRun) return { status: SKIP_STATUS, stdout: '', stderr: 'there is no exe_wrapper to run it\n' };
  if (interactive) return runAttached({ argv, cwd, env });
  const request = { argv, cwd, env, timeoutMs, signal };
  if (!onLine) return runCaptured({ ...request, mergeOutput: !splitStreams, onOutput });

  let unfinished = '';
  const splitLines = (text: string, stream: string): void => {
    if (stream !== 'stdout') return;
    const lines = text.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    lines.forEach(onLine);
  };
  const ended = await runCaptured({ ...request, onOutput: splitLines });
  if (unfinished) onLine(unfinished);
  return ended;
}

export async function executeTest(host: Host, invocation: Invocation, execution: Execution): Promise<TestResult> {
  const { test, cwd } = invocation;
  const Reader = READERS[test.protocol];
  const reader = Reader && new Reader();
  const subtests: Subtest[] = [];
  const readLine = (line: string): void => {
    const subtest = reader?.read(line);
    if (!subtest) return;
    subtests.push(subtest);
    execution.onSubtest(subtest);
  };
  const reportPath = test.protocol === 'gtest' ? join(cwd, `${test.name}.xml`) : undefined;
  if (reportPath && host.status(reportPath)?.kind === 'file') host.remove(reportPath);
  const argv = reportPath ? [...invocation.argv, `--gtest_output=xml:${reportPath}`] : invocation.argv;

  const start = now();
  const ended = await runProcess(invocation, argv, execution, reader && readLine);
  const duration = (now() - start) / 1000;

  const { errors = [], warnings = [] } = reader?.finish() ?? {};
  const startError = host.status(cwd) ? ended.startError : `its folder '${cwd}' does not exist`;
  const report = reportPath && host.readFile(reportPath);
  return {
    invocation,
    outcome: outcomeOf(invocation, ended, { subtests, errors }),
    status: ended.status,
    stdout: ended.stdout,
    stderr: ended.stderr,
    startTime: start / 1000,
    duration,
    subtests,
    errors: ended.startError ? [`cannot run '${argv[0]}': ${startError}`] : errors,
    warnings,
    gtestReport: report ? new TextDecoder().decode(report) : undefined,
  };
}
