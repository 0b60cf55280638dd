import type { Host } from '../../host/host.js';
import { LogFile } from '../../host/files/log-file.js';
import { now } from '../../host/system.js';
import { assignmentWords } from './invocation.js';
import { JunitReport } from './junit.js';
import { describeStatus, isFailure, type TestResult } from './result.js';
import type { Scoreboard } from './scoreboard.js';

const WIDTH = 78;

function heading(title: string, fill: string): string {
  const text = ` ${title} `;
  return text.padStart(Math.floor((WIDTH + text.length) / 2), fill).padEnd(WIDTH, fill);
}

function textEntry(result: TestResult, counter: string): string {
  const { invocation, startTime, duration, status, stdout, stderr, errors, warnings } = result;
  const section = (title: string, text: string): string[] =>
    text ? [heading(title, '-'), text.replace(/\n$/, '')] : [];
  return [
    heading(counter.trim(), '='),
    `test:         ${invocation.label}`,
    `start time:   ${new Date(startTime * 1000).toISOString().slice(11, 19)}`,
    `duration:     ${duration.toFixed(2)}s`,
    `result:       ${describeStatus(status)}`,
    `command:      ${invocation.commandLine}`,
    ...section('stdout', stdout),
    ...section('stderr', stderr),
    ...section('problems', [...warnings, ...errors].join('\n')),
    '='.repeat(WIDTH),
    '\n',
  ].join('\n');
}

function jsonEntry({ invocation, outcome, stdout, stderr, startTime, duration, status }: TestResult): string {
  return JSON.stringify({
    name: invocation.label,
    stdout,
    result: outcome,
    is_fail: isFailure(outcome),
    starttime: startTime,
    duration,
    returncode: status,
    env: invocation.env,
    command: invocation.argv,
    stderr: stderr || undefined,
  });
}

/** The text, JSON and JUnit logs of a run. The first two grow as tests end. */
export class TestLogs {
  readonly text: LogFile;
  private readonly json: LogFile;
  private readonly junit = new JunitReport();

  constructor(
    private readonly host: Host,
    /** The path of each, but for its suffix. */
    private readonly base: string,
    private readonly board: Scoreboard,
  ) {
    this.text = new LogFile(`${base}.txt`);
    this.json = new LogFile(`${base}.json`);
    this.text.append(`Log of Meson test suite run on ${new Date(now()).toISOString()}\n\n`);
    this.text.append(`Inherited environment: ${assignmentWords(host.env).join(' ')}\n\n`);
  }

  record(result: TestResult): void {
    this.text.append(textEntry(result, this.board.counter(result.invocation)));
    this.json.append(`${jsonEntry(result)}\n`);
    this.junit.add(result);
  }

  close(): void {
    this.text.append([...this.board.failureLines(), ...this.board.totalLines(), ''].join('\n'));
    this.text.close();
    this.json.close();
    this.host.writeFile(`${this.base}.junit.xml`, this.junit.render());
  }
}
