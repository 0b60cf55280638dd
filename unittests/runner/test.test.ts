import { join } from 'node:path';
import { execa } from 'execa';
import fs from 'fs-extra';
import { expect, test, vi } from 'vitest';
import { readXml, type Element } from '../../src/runner/test/xml.js';
import { CLI, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

/** A project whose tests are shell commands, each with its further keywords. */
function project(tests: Record<string, [script: string, keywords?: string]>, rest = '', files = {}) {
  const lines = Object.entries(tests).map(
    ([name, [script, keywords = '']]) => `test('${name}', sh, args: ['-c', '''${script}''', 'sh'], ${keywords})`,
  );
  const buildFile = ["project('p')", "sh = find_program('sh')", ...lines, rest].join('\n');
  const box = new Sandbox({ 'meson.build': buildFile, ...files });
  box.setup();
  return { box, run: (...args: string[]) => box.kaon(['test', '-C', 'build', ...args]) };
}

function jsonLog(box: Sandbox, name = 'testlog') {
  const lines = box.read(`build/meson-logs/${name}.json`).trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line));
}

function outcomes(box: Sandbox) {
  return jsonLog(box).map(({ name, result }) => `${name} ${result}`);
}

function isAlive(pid: string) {
  const status = `/proc/${pid.trim()}/stat`;
  return fs.existsSync(status) && !/\) Z/.test(fs.readFileSync(status, 'utf8'));
}

test('gives each outcome, in the summary and in the three logs', () => {
  const { box, run } = project({
    passes: ['printf "\\033<&"'],
    fails: ['echo out; echo err >&2; exit 3', "suite: ['a', 'b']"],
    skips: ['exit 77'],
    hard: ['exit 99', 'expected_fail: true'],
    known: ['exit 1', 'expected_fail: true'],
    fixed: ['true', 'expected_fail: true'],
    crashes: ['kill -SEGV $$'],
    tap: ['echo ok 1 one; printf "not ok 2 two"', "protocol: 'tap'"],
    'tap crash': ['echo ok; exit 2', "protocol: 'tap'"],
    nowhere: ['true', "workdir: '/no/such/folder'"],
    first: ['true', 'priority: 1'],
  });
  const { status, stdout } = run('-j1', '--print-errorlogs');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^ 3\/11 a\+b - p:fails FAIL +\d+\.\d\ds {3}exit status 3$/m);
  expect(stdout).toContain('stdout:\nout\nstderr:\nerr\n');
  expect(stdout).toContain('killed by signal 11 SIGSEGV');
  expect(stdout).toContain('1/2 subtests passed');
  expect(stdout).toContain("its folder '/no/such/folder' does not exist");
  const totals = [
    'Ok:                2',
    'Expected Fail:     1',
    'Fail:              6',
    'Unexpected Pass:   1',
    'Skipped:           1',
  ];
  expect(stdout).toContain(totals.join('   \n'));

  expect(
    jsonLog(box)
      .map(({ result }) => result)
      .join(' '),
  ).toBe('OK OK FAIL SKIP ERROR EXPECTEDFAIL UNEXPECTEDPASS FAIL FAIL ERROR ERROR');
  expect(jsonLog(box)[2]).toMatchObject({ stdout: 'out\n', stderr: 'err\n', returncode: 3, is_fail: true });
  expect(box.read('build/meson-logs/testlog.txt')).toContain('test:         a+b - p:fails\n');
  const junit = readXml(box.read('build/meson-logs/testlog.junit.xml'))!;
  expect(junit.attributes).toEqual({ tests: '13', errors: '3', failures: '4' });
  expect(junit.children.map((suite) => (suite as Element).attributes['name'])).toEqual([
    'p.p:tap',
    'p.p:tap crash',
    'p',
  ]);
});

test('selects by name, suite, setup and slice', () => {
  const { run } = project(
    { one: ['true', "suite: 'fast'"], two: ['true', "suite: 'slow'"], three: ['true'] },
    "subproject('sub')\nadd_test_setup('quick', exclude_suites: 'slow')",
    { 'subprojects/sub/meson.build': "project('other')\ntest('one', find_program('true'), suite: 'fast')" },
  );
  const list = (...args: string[]) =>
    run('--list', '--no-rebuild', ...args)
      .stdout.replace(/.* - /g, '')
      .split('\n');
  expect(list('one')).toEqual(['p:one', 'sub:one']);
  expect(list('t*', 'sub:')).toEqual(['p:two', 'p:three', 'sub:one']);
  expect(list('--suite', 'fast', '--no-suite', 'sub')).toEqual(['p:one']);
  expect(list('--suite', 'sub:fast', '--suite', ':slow')).toEqual(['p:two', 'sub:one']);
  expect(list('--exclude', 'one', '--exclude', 'p:two')).toEqual(['p:three', 'sub:one']);
  expect(list('--setup', 'p:quick')).toEqual(['p:one', 'p:three', 'sub:one']);
  expect(list('--setup', 'quick', '--suite', 'slow')).toEqual(['p:two']);
  expect(list('--slice', '2/2')).toEqual(['p:two', 'sub:one']);

  expect(run('thre')).toMatchObject({ status: 1, stdout: expect.stringContaining("did you mean 'three'?") });
  expect(run('--setup', 'quick')).toMatchObject({ status: 1, stdout: expect.stringContaining("setup 'sub:quick'") });
  expect(run('--slice', '1/9').status).toBe(1);
  expect(run('--slice', '3/2').status).toBe(2);
  expect(run('--suite', 'none')).toMatchObject({ status: 0, stdout: 'No suitable tests defined.' });
});

test('runs tests side by side, but a serial one alone', () => {
  const meet = (own: string, other: string) =>
    `touch ${own}; until test -e ${other}; do sleep 0.01; done; touch ${own}.done`;
  const { run } = project({
    a: [meet('a', 'b')],
    b: [meet('b', 'a')],
    alone: ['test -e a.done && test -e b.done && sleep 0.1 && test ! -e c', 'is_parallel: false'],
    c: ['touch c'],
  });
  expect(run('-j4').status).toBe(0);
});

test('repeats until a failure, and stops at --maxfail', () => {
  const { box, run } = project({
    flaky: ['test $MESON_TEST_ITERATION != 2'],
    fails: ['false'],
    waits: ['sleep 100'],
    never: ['true'],
  });
  run('flaky', '--repeat=5', '-j1');
  expect(outcomes(box)).toEqual(['p:flaky OK', 'p:flaky FAIL']);
  run('--exclude=flaky', '--maxfail=1', '-j2');
  expect(outcomes(box)).toEqual(['p:fails FAIL', 'p:waits INTERRUPT']);
});

test('passes wrappers and arguments as words', () => {
  const { box, run } = project({ echo: ['echo "$W|$1|$2"; echo e >&2'] }, "add_test_setup('s', exe_wrapper: 'env')");
  expect(run('--wrapper', "env 'W=a b'", '--test-args', "'c d' $e", '-v').stdout).toContain('a b|c d|$e\n');
  expect(jsonLog(box, 'testlog-env')[0].stderr).toBe('e\n');
  run('--no-stdsplit', '--logbase', 'merged');
  expect(jsonLog(box, 'merged')[0].stdout).toContain('e\n');
  expect(run('--gdb', '--gdb-path=echo', '--repeat=2').stdout).toMatch(/^--quiet -ex run -ex quit --args \S+sh -c/m);
  expect(run('--wrapper=no-such-wrapper').stdout).toContain("cannot find 'no-such-wrapper'");
  expect(run('--wrapper=env', '--setup=s').stdout).toContain('which has its own');
});

const STUBBORN = `(trap "" TERM; exec sleep 100) & echo $! > child.tmp; mv child.tmp child; wait`;

test('a test that times out is ended with all its children', () => {
  const { box, run } = project({ hangs: [STUBBORN, 'timeout: 100'] });
  expect(run('-t', '0.01').stdout).toContain('Timeout:           1');
  expect(isAlive(box.read('build/child'))).toBe(false);
});

test('a child in a session of its own is ended too', (context) => {
  needsTools(context, 'setsid');
  const { box, run } = project({ hangs: [STUBBORN.replace('exec', 'exec setsid'), 'timeout: 1'] });
  expect(run().stdout).toContain('Timeout:           1');
  expect(isAlive(box.read('build/child'))).toBe(false);
});

test('Ctrl-C ends the tests with all their children, and still writes the logs', async () => {
  const { box } = project({ hangs: [STUBBORN, 'timeout: 0'], never: ['true'] });
  const running = execa(process.execPath, [CLI, 'test', '-j1'], { cwd: box.buildDir, reject: false });
  const child = await vi.waitFor(() => box.read('build/child'), 60_000);
  running.kill('SIGINT');
  expect((await running).exitCode).toBe(1);
  expect(isAlive(child)).toBe(false);
  expect(outcomes(box)).toEqual(['p:hangs INTERRUPT']);
});

test('configures again and builds only what the chosen tests need', () => {
  const { box, run } = project({});
  expect(run().stdout).toBe('No tests defined.');
  fs.appendFileSync(
    join(box.sourceDir, 'meson.build'),
    `foreach name, program : {'good': 'touch', 'bad': 'false'}
      test(name, find_program('cat'), args: custom_target(output: name, command: [program, '@OUTPUT@']))
    endforeach`,
  );
  expect(run('good').status).toBe(0);
  expect(run().status).toBe(125);
});

test("takes GoogleTest's report into the JUnit log, unless it is cut short", () => {
  const report = '<testsuites><testsuite name="S" tests="1"><testcase name="a" line="3"/></testsuite></testsuites>';
  const write = (text: string): [string, string] => [
    `echo '${text}' > "\${1#--gtest_output=xml:}" `,
    "protocol: 'gtest'",
  ];
  const { box, run } = project({ whole: write(report), cut: write(report.slice(0, 30)) });
  expect(run().status).toBe(0);
  const junit = box.read('build/meson-logs/testlog.junit.xml');
  expect(junit).toContain('<testsuite name="p.p:whole.S" tests="1"><testcase name="a" /></testsuite>');
  expect(junit).toContain('<testcase name="p:cut"');
});

test('a cross-built test runs under the exe wrapper, and is skipped without one', (context) => {
  needsTools(context, 'aarch64-linux-gnu-gcc', 'qemu-aarch64');
  const machine = `[host_machine]\nsystem = 'linux'\ncpu_family = 'aarch64'\ncpu = 'aarch64'\nendian = 'little'
[binaries]\nc = 'aarch64-linux-gnu-gcc'\nar = 'aarch64-linux-gnu-ar'\n`;
  const box = new Sandbox({
    'meson.build': `project('p', 'c')
      program = executable('program', 'main.c')
      test('direct', program)
      test('script', find_program('sh'), args: ['-c', '$MESON_EXE_WRAPPER "$0"', program])`,
    'main.c': 'int main(void) { return 0; }',
    'bare.ini': machine,
    'qemu.ini': `${machine}exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu']\n`,
  });
  box.setup(['--cross-file', 'src/qemu.ini']);
  box.kaon(['test', '-C', 'build', '-j1']);
  expect(outcomes(box)).toEqual(['p:direct OK', 'p:script OK']);
  fs.removeSync(box.buildDir);
  box.setup(['--cross-file', 'src/bare.ini']);
  box.kaon(['test', '-C', 'build', 'direct']);
  expect(outcomes(box)).toEqual(['p:direct SKIP']);
});
