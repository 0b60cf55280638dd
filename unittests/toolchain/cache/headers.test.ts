import { join } from 'node:path';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { needsTools } from '../../support/tools.js';
import { CachedProject } from './support.js';

const SEARCH = "args = ['-I' + src / 'first', '-I' + src / 'second']";
const VALUE = "cc.get_define('VALUE', prefix: '#include <top.h>', args: args)";

describe.each(['gcc', 'clang'])('with %s', (CC) => {
  const env = { CC };

  test('a header that is added, edited or removed is seen', (context) => {
    needsTools(context, CC);
    const box = new CachedProject(
      [
        "cc.has_header('sys/extra.h', args: args)",
        "cc.check_header('sys/extra.h', args: args)",
        "cc.sizeof('extra', prefix: '#include <sys/extra.h>', args: args)",
      ],
      {},
      SEARCH,
    );
    box.expectAnswers('false false -1', { env });
    box.write({ 'second/sys/extra.h': 'typedef char extra[3];' });
    box.expectAnswers('true true 3', { env });
    box.write({ 'first/sys/extra.h': '#include <missing.h>\ntypedef char extra[5];' });
    box.expectAnswers('true false -1', { env });
    box.write({ 'second/missing.h': '' });
    box.expectAnswers('true true 5', { env });
    box.remove('first');
    expect(box.configure({ env }).answers).toBe('true true 3');
  });

  test('whatever leads a nested include elsewhere is seen', (context) => {
    needsTools(context, CC);
    const files = {
      'second/top.h': '#if __has_include(<maybe.h>)\n#define VALUE maybe\n#else\n#include "sub/in.h"\n#endif',
      'second/sub/in.h': '#define NAME "leaf.h"\n#include NAME',
      'one.h': '#define VALUE one',
      'two.h': '#define VALUE two',
    };
    const box = new CachedProject([VALUE], files, SEARCH.replaceAll('-I', '-isystem'));
    box.link('first/leaf.h', '../one.h');
    box.expectAnswers('one', { env });
    box.link('first/leaf.h', '../two.h');
    box.expectAnswers('two', { env });
    box.write({ 'second/sub/leaf.h': '#define VALUE beside' });
    box.expectAnswers('beside', { env });
    box.write({ 'first/maybe.h': '' });
    box.expectAnswers('maybe', { env });
  });
});

test('an edit that keeps the size and the date is seen, whether the file is new or old', async () => {
  const box = new CachedProject([VALUE], {}, SEARCH);
  const write = (value: number) => {
    box.write({ 'first/top.h': `#define VALUE ${value}` });
    fs.utimesSync(box.path('first/top.h'), 1000, 1000);
  };
  write(1);
  box.expectAnswers('1');
  write(2);
  // Past this age, a file is known by its status and not by its contents.
  await new Promise((resolve) => setTimeout(resolve, 2100));
  box.expectAnswers('2');
  write(3);
  box.expectAnswers('3');
});

test('a changed variable, flag or forced header is seen', () => {
  const box = new CachedProject(["cc.has_header('extra.h')", "cc.get_define('VALUE')"], {
    'inc/extra.h': '#define VALUE 1',
  });
  box.expectAnswers('false ');
  box.expectAnswers('true ', { env: { CPATH: box.path('inc') } });
  box.expectAnswers('false 7', { env: { CFLAGS: '-DVALUE=7 -g' } });
  const options = { c_args: ['-include', box.path('inc/extra.h')] };
  box.expectAnswers('false 1', { options });
  box.write({ 'inc/extra.h': '#define VALUE 2' });
  box.expectAnswers('false 2', { options });
  expect(box.configure({ env: { JOB_NUMBER: '7' } })).toMatchObject({ answers: 'false ', started: [] });
});

test.each([
  ['configure_file', "configure_file(output: 'top.h', configuration: { 'VALUE': value })"],
  ['run_command', `run_command('sh', '-c', 'echo "#define VALUE $1" > "$0/top.h"', bld, value, check: true)`],
  [
    'cc.run',
    String.raw`cc.run('#include <stdio.h>\nint main(void) { return fputs("#define VALUE @1@", fopen("@0@/top.h", "w")) < 0; }'.format(bld, value))`,
  ],
])('a header that %s wrote is seen, in whichever build folder', (writer, statement) => {
  const preamble = [
    "args = ['-I' + bld]",
    "value = import('fs').read('value')",
    "message(cc.check_header('top.h', args: args))",
    statement,
  ];
  const box = new CachedProject([VALUE], {}, preamble.join('\n'));
  for (const [value, isKnown] of [
    ['1', false],
    ['1', true],
    ['2', false],
    ['1', true],
  ] as const) {
    box.write({ value });
    const { answers, started } = box.configure({ serialChecks: isKnown });
    expect(answers).toBe(`false ${value}`);
    if (isKnown) expect(started).toHaveLength(writer === 'cc.run' ? 1 : 0);
  }
});

test('a path that names one build folder does not stand for another', () => {
  const box = new CachedProject(
    [
      "cc.get_define('VALUE', prefix: '#include <old/top.h>', args: ['-I' + src, '-I' + bld])",
      `cc.sizeof('HERE', args: '-DHERE="' + bld + '"')`,
    ],
    { 'old/top.h': '#define VALUE 1' },
  );
  const setUp = (name: string) => box.configure({ buildDir: box.path(name) }).answers;
  const size = (name: string) => box.path(name).length + 1;
  expect(setUp('old')).toBe(`1 ${size('old')}`);
  box.write({ 'old/top.h': '#define VALUE 2', 'newer/top.h': '#define VALUE 1' });
  expect(setUp('newer')).toBe(`2 ${size('newer')}`);
});

test('a file that is compiled where it lies is seen with its neighbours, and its object can be linked', () => {
  const files = { 'check.cpp': '#include "near.h"\nint main() { return VALUE; }', 'near.h': '#define VALUE 0' };
  const box = new CachedProject(["cc.links(files('check.cpp'))"], files, "add_languages('cpp', native: false)");
  expect(box.configure().answers).toBe('true');
  expect(box.configure()).toMatchObject({ answers: 'true', started: [expect.stringMatching(/^cc .*\.o /)] });
  box.write({ 'near.h': '' });
  expect(box.configure().answers).toBe('false');
});

test('what no record can vouch for is asked every time', () => {
  const checks = [
    "cc.get_define('__TIME__')",
    "cc.check_header('dated.h', args: args)",
    "cc.check_header('indirect.h', args: args)",
    `cc.compiles('__asm__(".incbin \\\\"@0@/flags\\\\"");'.format(src))`,
    "cc.compiles('int x = VALUE;', args: '@' + src / 'flags')",
    "cc.run('int main(void) { return 0; }').returncode()",
  ];
  const files = {
    'first/dated.h': 'char date[] = __DATE__;',
    'first/indirect.h': '#define HAS(name) __has_include(name)',
    flags: '-DVALUE=1',
  };
  const box = new CachedProject(checks, files, SEARCH);
  box.configure();
  const { answers, started } = box.configure({ serialChecks: true });
  expect(answers).toMatch(/ true true true true 0$/);
  expect(started).toHaveLength(checks.length);
  expect(fs.existsSync(join(box.cacheDir, 'kaon'))).toBe(true);
});
