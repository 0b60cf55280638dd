import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { expectAnyError } from '../../src/runner/cases/any-wording.js';
import { checkOutput } from '../../src/runner/cases/expected-output.js';
import { Sandbox } from '../support/sandbox.js';

/** Each case is the rest of its build file, and its test.json. */
function runCases(cases: Record<string, [body: string, spec?: object | string]>, ...flags: string[]) {
  const box = new Sandbox();
  for (const [name, [body, spec = {}]] of Object.entries(cases)) {
    const json = typeof spec === 'string' ? spec : JSON.stringify(spec);
    box.write({ [`${name}/meson.build`]: `project('p')\n${body}\n`, [`${name}/test.json`]: json });
  }
  const { status, stdout } = box.kaon(['cases', 'src', ...flags]);
  return { box, status, stdout, summary: stdout.split('\n').at(-1) };
}

const BROKEN_STEP = "custom_target(output: 'x', command: 'false', build_by_default: true)";

test('passes cases that do what their folder and test.json say, and leaves their folders alone', () => {
  const matrix = {
    options: { buildtype: [{ val: 'release' }, { val: 'plain' }], werror: [{ val: null }, { val: true }] },
    exclude: [{ buildtype: 'plain' }],
  };
  const { box, status, stdout, summary } = runCases({
    'common/matrix': ["assert(get_option('buildtype') == 'release')", { matrix }],
    'common/writes': [
      "run_command('sh', '-c', 'touch \"$MADE\"', check: true)\ninstall_data('made')",
      {
        env: { MADE: '@ROOT@/made' },
        installed: [
          { type: 'file', file: 'usr/share/p/made' },
          { type: 'pdb', file: 'x' },
        ],
      },
    ],
    'common/skips': ["error('MESON_SKIP_TEST: no display')"],
    'common/needs': ['', { tools: { 'no-such-tool': '>=1' } }],
    'failing/error': [
      "error('no')",
      { stdout: [{ line: 'test cases/failing/error/meson.build:2:\\d+: ERROR', match: 're' }] },
    ],
    'failing build/step': [BROKEN_STEP],
  });
  expect(summary, stdout).toBe('5 passed, 0 failed, 2 skipped');
  expect(stdout).toContain('PASS common/matrix -Dbuildtype=release -Dwerror=true');
  expect(stdout).toContain('SKIP common/skips: no display');
  expect(status).toBe(0);
  expect(fs.readdirSync(`${box.sourceDir}/common/writes`)).toEqual(['meson.build', 'test.json']);
});

test('explains each failure', () => {
  const { status, stdout, summary } = runCases(
    {
      'common/build': [BROKEN_STEP],
      'common/files': ["install_data('test.json')", { installed: [{ type: 'exe', file: 'usr/bin/p' }] }],
      'common/json': ['', '{'],
      'common/key': ['', { stdout: [{ lien: 'x' }] }],
      'common/skips': ["error('MESON_SKIP_TEST: no display')"],
      'failing/succeeds': [''],
      'failing/words': ["error('no')", { stdout: [{ line: 'other words' }] }],
      'failing test/early': ["error('no')"],
      'warning/silent': [''],
    },
    '--fail-on-skip',
  );
  for (const explanation of [
    'FAIL common/build\n    build failed\n',
    'not installed: usr/bin/p\n    installed, but not listed in test.json: usr/share/p/test.json\n',
    'test.json:1: invalid JSON',
    "test.json: stdout[0] has the unknown key 'lien'\n    did you mean 'line'?",
    'it was skipped: no display',
    'setup was expected to fail, but succeeded',
    'not seen: other words',
    'FAIL failing test/early\n    setup failed\n',
    'setup was expected to warn',
  ]) {
    expect(stdout).toContain(explanation);
  }
  expect([status, summary]).toEqual([1, '0 passed, 9 failed, 0 skipped']);
});

test('--any-wording holds an error to its statement', () => {
  const body = 'x = 1\nmessage(\n  unknown,\n)';
  const at = (name: string, line: number) => ({
    stdout: [{ line: `test cases/failing/${name}/meson.build:${line}:0: ERROR: Other words.` }],
  });
  const { stdout, summary } = runCases(
    {
      'common/expects': ["testcase expect_error('Other words.')\n  error('no')\nendtestcase"],
      'failing/right': [body, at('right', 3)],
      'failing/wrong': [body, at('wrong', 2)],
    },
    '--any-wording',
  );
  expect(stdout).toContain('FAIL failing/wrong\n    there is no error in the statement of');
  expect(summary).toBe('2 passed, 1 failed, 0 skipped');
});

test('rewriting expect_error keeps the line numbers', () => {
  expect(expectAnyError("  testcase expect_error('a)' +\n 'b') # (\n  f()\n")).toBe(
    "  testcase expect_error('.*', how: 're')\n\n  f()\n",
  );
});

test('expected lines come in order, and counted ones exactly so often', () => {
  const check = (...items: [string, number?][]) =>
    checkOutput(
      items.map(([line, count]) => ({ line, count, isPattern: false })),
      ['a', 'b', 'b'],
    );
  expect(check(['a'], ['b', 2], ['c', 0])).toEqual([]);
  expect(check(['b'], ['a'])).toEqual(['out of order: a']);
  expect(check(['b', 1])).toEqual(['expected 1 times, but seen 2 times: b']);
});

test('a test.json in a legacy encoding is named, with its line', () => {
  const box = new Sandbox({ 'meson.build': "project('p')", 'test.json': Buffer.from('{\n"é": 1}', 'latin1') });
  expect(box.kaon(['cases', 'src']).output).toContain('test.json:2: the file is not valid UTF-8');
});
