import { join, resolve } from 'node:path';
import { execa } from 'execa';
import fs from 'fs-extra';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { QueuedRequest } from '../../../src/host/host.js';
import { readTask } from '../../../src/host/processes/process-identity.js';
import { ProcessPool } from '../../../src/host/processes/process-pool.js';
import { runProcess } from '../../../src/host/processes/run-process.js';
import { Sandbox } from '../../support/sandbox.js';

function poolOf(limit: number, env = { ...process.env }) {
  const { root } = new Sandbox();
  const pool = new ProcessPool(limit, env);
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

/** The results of requests, each of which a lane has had. */
function throughLanes(requests: QueuedRequest[], env?: NodeJS.ProcessEnv) {
  const { pool } = poolOf(2, env);
  pool.prepare();
  return requests.map((request) => {
    const job = pool.start(request);
    return { isInLane: job.isInBackground?.(), ...job.wait() };
  });
}

test('a lane gives the result that a direct run gives', () => {
  const { root } = new Sandbox();
  fs.outputFileSync(join(root, "it's $here/plain"), '');
  const requests = [
    { argv: ['sh', '-c', 'printf "a.1\\n\\n"; printf "\\n.b\\n\\n" >&2; exit 3'] },
    { argv: ['sh', '-c', '(sleep 0.1; echo late >&2) & cat'] },
    { argv: ['sh', '-c', 'yes é | head -n 200000; yes ü | head -n 200000 >&2'] },
    { argv: ['printf', '[%s]', '', '$(exit 1)', '*', "'", '\\', '~', 'a\nb', '\x81\x88'] },
    { argv: ['echo', '-e', 'a\\tb'] },
    { argv: ['ls'], cwd: join(root, "it's $here") },
    { argv: ['sh', '-c', 'echo bye >&2; kill -TERM $$'] },
    { argv: ['sh', '-c', 'exit 143'] },
    { argv: ['kaon-no-such-program'] },
    { argv: [join(root, "it's $here/plain")] },
    { argv: ['true'], cwd: join(root, 'absent') },
  ];
  const results = throughLanes(requests);
  expect(results).toEqual(requests.map((request) => ({ isInLane: true, ...runProcess(request) })));
  expect(results.map(({ status }) => status)).toEqual([3, 0, 0, 0, 0, 0, -15, 143, 127, 127, 127]);
});

test('what a shell would misread is run directly', () => {
  const requests = [{ argv: ['echo', 'a\0b'] }, { argv: ['A=b', 'true'] }, { argv: ['-c'] }, { argv: [] }];
  expect(throughLanes(requests)).toEqual(requests.map((request) => ({ isInLane: false, ...runProcess(request) })));
});

test('a process gets exactly its environment', () => {
  const own = { PATH: process.env['PATH'], GONE: '1', KEPT: '$KEPT `x`', 'odd-name': 'a', IFS: 'x', kaon_job: '7' };
  const other = { PATH: own.PATH, KEPT: "it's\nnew", PWD: '/elsewhere', EMPTY: '', OPTIND: 'many' };
  const argv = [process.execPath, '-p', 'JSON.stringify(process.env)'];
  const [first, second] = throughLanes([{ argv }, { argv, env: other }], own).map(({ stdout }) => {
    // Where `sh` is Bash, it adds these.
    const entries = Object.entries(JSON.parse(stdout) as object);
    return Object.fromEntries(entries.filter(([name]) => name !== '_' && name !== 'SHLVL'));
  });
  expect(first).toEqual(own);
  expect(second).toEqual(other);
});

test('a job is still answered when the lanes are killed', () => {
  const { pool, shell } = poolOf(2);
  pool.prepare();
  const killer = shell('if mkdir once 2>/dev/null; then kill -KILL 0; fi; echo done');
  expect(killer.isInBackground?.()).toBe(true);
  expect([killer.wait().stdout, shell('echo next').wait().stdout]).toEqual(['done\n', 'next\n']);
});

test('a job that fails for want of a terminal is run again outside the lanes', () => {
  const { pool, shell } = poolOf(2);
  pool.prepare();
  const job = shell('[ -e once ] || { touch once; echo "cannot create /dev/tty" >&2; exit 2; }; echo done');
  expect(job.wait()).toMatchObject({ status: 0, stdout: 'done\n' });
});

test('a job that is stopped may clean up, and is killed if it lingers', async () => {
  const { pool, shell, root } = poolOf(2);
  shell('trap ": >tidied; exit" TERM; touch tidy; sleep 100 & wait');
  shell('trap "" TERM; echo $$ >stubborn; exec sleep 100');
  runProcess({ argv: ['sh', '-c', 'while [ ! -e tidy ] || [ ! -s stubborn ]; do sleep 0.01; done'], cwd: root });
  pool.release();
  const pid = fs.readFileSync(join(root, 'stubborn'), 'utf8').trim();
  await expect.poll(() => readTask(pid)?.isZombie ?? true, { timeout: 60_000 }).toBe(true);
  expect(fs.existsSync(join(root, 'tidied'))).toBe(true);
});

test('without a temporary folder, jobs run one at a time', () => {
  const { pool, root } = poolOf(2);
  vi.stubEnv('TMPDIR', join(root, 'absent'));
  onTestFinished(() => void vi.unstubAllEnvs());
  const jobs = ['a', 'b'].map((word) => pool.start({ argv: ['echo', word] }));
  expect(jobs.map((job) => [job.isInBackground?.(), job.wait().stdout])).toEqual([
    [false, 'a\n'],
    [false, 'b\n'],
  ]);
});

test('a killed setup leaves no process and no temporary folder', async () => {
  const { root } = new Sandbox();
  fs.outputFileSync(join(root, 'meson.build'), "project('p', 'c')");
  fs.outputFileSync(
    join(root, 'cc'),
    `#!/bin/sh\ncase "$*" in *-Wl,-v*) echo $$ >"${root}/pid"; exec sleep 100; esac\nexec cc "$@"`,
    { mode: 0o755 },
  );
  const env = { CC: join(root, 'cc'), TMPDIR: join(root, 'tmp') };
  fs.mkdirSync(env.TMPDIR);
  const setup = execa(process.execPath, [resolve('dist/cli.cjs'), 'setup', 'build'], { cwd: root, env, reject: false });
  const pid = await vi.waitUntil(
    () => fs.existsSync(join(root, 'pid')) && fs.readFileSync(join(root, 'pid'), 'utf8').trim(),
    60_000,
  );
  setup.kill('SIGKILL');
  await expect.poll(() => readTask(pid)?.isZombie ?? true, { timeout: 60_000 }).toBe(true);
  expect(fs.readdirSync(env.TMPDIR).filter((name) => name.startsWith('kaon'))).toEqual([]);
});

test('releasing kills what runs and starts nothing more', async () => {
  const { pool, shell, root } = poolOf(2);
  const sleepers = ['a', 'b'].map((name) => shell(`echo $$ >${name}; exec sleep 100`));
  const queued = shell('touch never');
  runProcess({ argv: ['sh', '-c', 'while [ ! -s a ] || [ ! -s b ]; do sleep 0.01; done'], cwd: root });
  pool.release();
  expect([...sleepers, queued].map((job) => job.wait().startError)).toEqual(Array(3).fill('the pool was released'));
  const isGone = (name: string) => readTask(fs.readFileSync(join(root, name), 'utf8').trim())?.isZombie ?? true;
  await expect.poll(() => ['a', 'b'].every(isGone), { timeout: 60_000 }).toBe(true);
  expect(fs.existsSync(join(root, 'never'))).toBe(false);
});
