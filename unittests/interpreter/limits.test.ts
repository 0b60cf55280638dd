import { describe, expect, it } from 'vitest';
import { configureBox, type Request } from '../support/configure.js';
import { Sandbox } from '../support/sandbox.js';

/** Configures a project whose code starts on line 2. An error comes as `line message`. */
function run(code: string, files: Record<string, string> = {}, request: Request = {}) {
  const sandbox = new Sandbox({ 'meson.build': `project('p', meson_version: '>=1.12')\n${code}\n`, ...files });
  const { error, messages } = configureBox(sandbox, request);
  return { messages, error: error && `${error.line} ${error.message}` };
}

const loop = (rounds: number, body: string) => `foreach i : range(${rounds})\n${body}\nendforeach\n`;
/** Four lines that leave 8,388,608 characters in `s`. */
const HALF_THE_LONGEST = `s = 'x'\n${loop(23, 's += s')}`;

const STRING = 'a string cannot be longer than 16,777,216 characters';
const ITEMS = 'an array or dictionary cannot hold more than 2,000,000 items, with those of nested ones';
const TEXT = 'an array or dictionary cannot hold more than 67,108,864 characters of text';
const DEPTH = 'arrays and dictionaries cannot nest more than 1,000 deep';
const BITS = 'an integer cannot have more than 65,536 bits';

describe('a value that runs away', () => {
  it.each([
    ["'x'", 'v += v', STRING],
    ["'x'", 'v = v / v', STRING],
    ["'x'", "v = f'@v@@v@'", STRING],
    ["'x'", "v = '@0@@0@'.format(v)", STRING],
    ["'xx'", "v = v.replace('x', v)", STRING],
    ["'x'", "v = v.join('', '', '')", STRING],
    ['[1]', 'v += v', ITEMS],
    ['[1]', 'v = [] + v + v', ITEMS],
    ['[]', 'v = [v, v]', ITEMS],
    ['{}', "v = {'a': v, 'b': v}", ITEMS],
    ['[]', 'v = [v]', DEPTH],
    ['{}', "v = [] + {'a': v}", DEPTH],
    ['3', 'v = v * v', BITS],
  ])('is refused at its line: from %s by %s', (start, step, message) => {
    expect(run(`v = ${start}\n${loop(5000, step)}`).error).toBe(`4 ${message}`);
  });

  it.each([
    ['1.to_string(fill: 4000000000)', STRING],
    ["s.replace('', 'yy')", STRING],
    ['message([s, s, s])', STRING],
    ["s.split('x')", ITEMS],
    ['[s, s, s, s, s, s, s, s, s]', TEXT],
    ['files([s, s, s, s, s], [s, s, s, s, s])', TEXT],
    ["s.replace('x', '1').to_int()", BITS],
  ])('is refused in one step: %s', (code, message) => {
    expect(run(HALF_THE_LONGEST + code).error).toBe(`6 ${message}`);
  });

  it('does not fill the log', () => {
    expect(run(HALF_THE_LONGEST + loop(100, 'debug(s)')).error).toMatch(/^7 the build files cannot print more than/);
  });
});

describe('within the limits', () => {
  it('evaluates long flat chains', () => {
    const elifs = Array.from({ length: 50_000 }, (_, n) => `elif x == ${n + 1}\ny = ${n + 1}\n`).join('');
    const sums = `x = 0${' + 1'.repeat(50_000)}\nl = []${' + [1]'.repeat(50_000)}`;
    const code = `${sums}\nif false\n${elifs}endif\nmessage(y, l.length(), ' a'${'.strip()[0]'.repeat(25_000)})`;
    expect(run(code).messages).toEqual(['50000 50000 a']);
  }, 120_000);

  it('copies a long chain of dependencies', () => {
    const chain = `d = declare_dependency(version: '2')\n${loop(10_000, "d = declare_dependency(dependencies: d, version: '3')")}`;
    const code = `${chain}message(d.partial_dependency().version(), d.as_static(recursive: true).version())`;
    expect(run(code)).toEqual({ messages: ['3 3'], error: undefined });
  });

  it('reads each of a long chain of source sets once', () => {
    const start = "m = import('sourceset')\ns = m.source_set()\ns.add('a.c')\n";
    const code = `${start}${loop(10_000, 'n = m.source_set()\nn.add_all(s, s)\ns = n')}message(s.all_sources().length())`;
    expect(run(code, { 'a.c': '' })).toEqual({ messages: ['1'], error: undefined });
  });

  it('plans and draws a long chain of generators', () => {
    const start = "project('p')\ncp = find_program('cp')\nl = 'a.c'\n";
    const step = `l = generator(cp, output: '@BASENAME@.' + i.to_string(), arguments: ['@INPUT@', '@OUTPUT@']).process(l)`;
    const sandbox = new Sandbox({
      'meson.build': `${start}${loop(6000, step)}custom_target(input: l, output: 'app', command: [cp, '@INPUT@', '@OUTPUT@'])`,
      'a.c': '',
    });
    sandbox.setup();
    expect(sandbox.read('build/build.ninja')).toContain('a.5999');
    expect(sandbox.kaon(['graph', 'build', '--format=dot']).stdout).toContain('app');
  });

  it('walks the deepest value', () => {
    const code = `a = [1]\nb = [1]\n${loop(998, 'a = [a]\nb = [b]')}message(a == b, a.contains(2), a.flatten(), f'@a@'[999])`;
    expect(run(code).messages).toEqual(['true false [1] 1']);
  });

  it('does not count the values that a dictionary has lost', () => {
    const code = `${HALF_THE_LONGEST}d = {}\n${loop(100, "d += {'key': s}")}message(d.keys())`;
    expect(run(code).messages).toEqual(["['key']"]);
  });

  it('takes a range of any length, until the loop has run too long', () => {
    expect(run(`${loop(10 ** 15, 'break')}message(range(${10 ** 15})[-1])`).messages).toEqual(['999999999999999']);
    expect(run(loop(10 ** 15, '')).error).toBe('2 a loop cannot run more than 10,000,000 rounds');
  });
});

describe('nested files', () => {
  const numbers = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

  it('enters 100 folders, and no more', () => {
    const tree = (depth: number) =>
      Object.fromEntries(numbers(depth).map((n) => [`${'d/'.repeat(n)}meson.build`, n < depth ? "subdir('d')" : '']));
    expect(run("subdir('d')", tree(100)).error).toBeUndefined();
    expect(run("subdir('d')", tree(101)).error).toBe('1 subdir() cannot nest more than 100 deep');
  });

  it('enters 50 subprojects, and no more', () => {
    const file = (n: number, depth: number) => `project('s${n}')\n${n < depth ? `subproject('s${n + 1}')` : ''}`;
    const chain = (depth: number) =>
      Object.fromEntries(numbers(depth).map((n) => [`subprojects/s${n}/meson.build`, file(n, depth)]));
    expect(run("subproject('s1')", chain(50)).error).toBeUndefined();
    expect(run("subproject('s1')", chain(51)).error).toBe('2 subprojects cannot nest more than 50 deep');
  });
});

describe('stepLimit', () => {
  it('counts each statement and each round', () => {
    const code = loop(3, 'message(i)');
    expect(run(code, {}, { stepLimit: 8 })).toEqual({ messages: ['0', '1', '2'], error: undefined });
    expect(run(code, {}, { stepLimit: 7 })).toEqual({
      messages: ['0', '1'],
      error: '3 the build files take more than the 7 steps that are allowed',
    });
  });

  it('is not hidden by an optional subproject', () => {
    const files = { 'subprojects/s/meson.build': `project('s')\n${loop(1000, '')}` };
    expect(run("subproject('s', required: false)", files, { stepLimit: 100 }).error).toMatch(/^2 .* the 100 steps/);
  });
});

it('stops before many large values fill the heap', () => {
  const code = HALF_THE_LONGEST + loop(1000, "set_variable(f'v@i@', s.to_upper())");
  const sandbox = new Sandbox({ 'meson.build': `project('p')\n${code}` });
  const { status, stdout } = sandbox.kaon(['setup', 'build', 'src'], {
    env: { NODE_OPTIONS: '--max-old-space-size=400' },
  });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/meson.build:7:.* need more memory than there is/)]);
});

it('runs a long loop under the command, which tunes V8 on the way', () => {
  const code = `project('p')\nsum = 0\n${loop(100_000, 'sum += i')}message(sum)`;
  expect(new Sandbox({ 'meson.build': code }).setup()).toContain('Message: 4999950000');
});
