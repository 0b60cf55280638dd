import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, onTestFinished, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter.js';
import { NodeHost } from '../../src/host/node-host.js';
import type { Check } from '../../src/toolchain/checks/check.js';
import { CheckRunner } from '../../src/toolchain/checks/runner.js';
import { CheckScheduler } from '../../src/toolchain/checks/scheduler.js';
import { Sandbox } from '../support/sandbox.js';

function createScheduler() {
  const { root } = new Sandbox();
  const host = new NodeHost();
  onTestFinished(() => host.release());
  const log: string[] = [];
  const reporter = new Reporter((event) => 'text' in event && log.push(event.text));
  return {
    scheduler: new CheckScheduler(host, reporter, new CheckRunner(host, root)),
    host,
    log,
    root,
  };
}

function check(code: string, fields: Partial<Check> = {}): Check {
  return { command: ['cc'], mode: 'compile', args: [], code, suffix: 'c', ...fields };
}

test('a check is answered once, and only for exactly its data', () => {
  const { scheduler, log } = createScheduler();
  const code = 'int x = VALUE;';
  const answers = [check(code), check(code, { args: ['-DVALUE=1'] }), check(code)].map((one) => scheduler.start(one));
  expect(answers.map((answer) => answer.wait().success)).toEqual([false, true, false]);
  expect(log).toHaveLength(2);
  scheduler.start(check(code), true).wait();
  expect(log).toHaveLength(3);
});

test('checks are logged in the order they are needed, with command, code and output', () => {
  const { scheduler, log } = createScheduler();
  const [early, , late] = ['#error early', '#error unused', '#error late'].map((code) => scheduler.start(check(code)));
  late!.wait();
  early!.wait();
  expect(log.map((entry) => /Command: cc [^]*Code:\n#error (\w+)[^]*error: .*\1/.exec(entry)?.[1])).toEqual([
    'late',
    'early',
  ]);
});

test('a program that was built ahead of need does not run until it is needed', () => {
  const { scheduler, host, root } = createScheduler();
  const mark = join(root, 'mark');
  const program = scheduler.start(
    check(`#include <stdio.h>\nint main(void) { return !fopen("${mark}", "w"); }`, { mode: 'run' }),
  );
  scheduler.start(check('int x;')).wait();
  expect(fs.existsSync(mark)).toBe(false);
  expect(program.wait().program?.status).toBe(0);
  expect(fs.existsSync(mark)).toBe(true);
  host.release();
  scheduler.runner.release();
  expect(fs.readdirSync(join(root, 'meson-private'))).toEqual([]);
});
