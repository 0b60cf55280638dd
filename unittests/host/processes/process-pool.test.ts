import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, onTestFinished, test } from 'vitest';
import { ProcessPool } from '../../../src/host/processes/process-pool.js';
import { runProcess } from '../../../src/host/processes/run-process.js';
import { Sandbox } from '../../support/sandbox.js';

function poolOf(limit: number) {
  const { root } = new Sandbox();
  const pool = new ProcessPool(limit);
  onTestFinished(() => pool.release());
  return { pool, root, shell: (script: string) => pool.start({ argv: ['sh', '-c', script], cwd: root }) };
}

test('processes run side by side', () => {
  const { shell } = poolOf(3);
  const meet = 'while [ ! -e a ] || [ ! -e b ] || [ ! -e c ]; do sleep 0.01; done';
  const jobs = ['a', 'b', 'c'].map((name) => shell(`touch ${name}; ${meet}; echo ${name}`));
  expect(jobs.map((job) => job.wait().stdout)).toEqual(['a\n', 'b\n', 'c\n']);
});

test('with room for one, no two overlap', () => {
  const { shell } = poolOf(1);
  const jobs = Array.from({ length: 5 }, () => shell('mkdir lock && sleep 0.01 && rmdir lock'));
  expect(jobs.map((job) => job.wait().status)).toEqual([0, 0, 0, 0, 0]);
});

test('each of many jobs runs once and gets its own result, in any order of waiting', () => {
  const { shell, root } = poolOf(4);
  const numbers = Array.from({ length: 60 }, (_, index) => index);
  const jobs = numbers.map((number) => shell(`echo ${number} >> log; exit ${number}`));
  expect(jobs.toReversed().map((job) => job.wait().status)).toEqual(numbers.toReversed());
  expect(fs.readFileSync(join(root, 'log'), 'utf8').trim().split('\n')).toHaveLength(60);
});

test('the worker and the main thread give the same results', () => {
  const { pool, shell, root } = poolOf(2);
  const requests = [
    { argv: ['cat'], stdin: 'é'.repeat(200_000) },
    { argv: ['true'], stdin: 'x'.repeat(200_000) },
    { argv: ['printf', '\\351'], encoding: 'latin1' as const },
    { argv: ['sh', '-c', 'echo "$WORD" >&2; kill -TERM $$'], env: { WORD: 'bye' } },
    { argv: ['kaon-no-such-program'] },
    { argv: ['echo', 'a\0b'] },
  ];
  // The main thread is kept busy until the worker has been through the rest.
  const blocker = shell('while [ ! -e done ]; do sleep 0.01; done');
  const jobs = requests.map((request) => pool.start(request));
  pool.start({ argv: ['touch', 'done'], cwd: root });
  blocker.wait();
  const outcome = ({ startError, ...rest }: { startError?: string }) => ({ ...rest, started: !startError });
  const results = jobs.map((job) => job.wait());
  expect(results.map(outcome)).toEqual(requests.map(runProcess).map(outcome));
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, -15, 127, 127]);
});

test('releasing kills what runs and starts nothing more', () => {
  const { pool, shell, root } = poolOf(2);
  const sleepers = ['a', 'b'].map((name) => shell(`touch ${name}; exec sleep 100`));
  const queued = shell('touch never');
  runProcess({ argv: ['sh', '-c', 'while [ ! -e a ] || [ ! -e b ]; do sleep 0.01; done'], cwd: root });
  pool.release();
  expect(sleepers.map((job) => job.wait().status)).toEqual([-9, -9]);
  expect(queued.wait().startError).toBeDefined();
  expect(fs.existsSync(join(root, 'never'))).toBe(false);
});
