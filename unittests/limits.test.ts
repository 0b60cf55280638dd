import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { FORMATS } from '../scripts/fuzz/formats.js';
import { MAX_TOML_MARKS } from '../src/cargo/toml.js';
import { MAX_DEPTH } from '../src/diagnostics/depth.js';
import { FOREIGN_LOCK_MS } from '../src/host/files/lock.js';
import { MAX_TEXT_BYTES, PIPE_WAIT_MS } from '../src/host/files/read-file.js';
import { MAX_LINES } from '../src/host/text.js';
import { MAX_EXPANDED_TEXT } from '../src/kconfig/parsing/macros.js';
import { MAX_SOURCED_FILES } from '../src/kconfig/parsing/parse.js';
import { MAX_TOKENS } from '../src/lexer/tokenize.js';
import { MAX_CONSTANT_SIZE } from '../src/options/constant.js';
import { MAX_NESTING } from '../src/parser/tree-builder.js';
import { MAX_VARIANTS } from '../src/runner/cases/spec.js';
import { MAX_PRINTED_DEPTH } from '../src/runner/introspect/ast.js';
import * as values from '../src/values/limits.js';
import { MAX_PATTERN_LENGTH } from '../src/values/python-regex.js';
import { REPOSITORY, Sandbox } from './support/sandbox.js';

const LONG = 50_000;
const count = (limit: number) => limit.toLocaleString('en');
const read = (format: string, text: string) => FORMATS[format]!.read(Buffer.from(text), '/project/file');
const nested = (open: string, inner: string, close: string) => open.repeat(LONG) + inner + close.repeat(LONG);
const doubling = (line: (next: string, last: string) => string) =>
  Array.from({ length: 60 }, (_, at) => `${line(`a${at + 1}`, `a${at}`)}\n`).join('');

test('docs/limits.md states the limits that the code has', () => {
  const page = readFileSync(join(REPOSITORY, 'docs/limits.md'), 'utf8');
  const rows = page.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));
  const stated = (start: string) => rows.find(([, what]) => what?.startsWith(start))?.[2];
  const limits = {
    'A text file': `${MAX_TEXT_BYTES >> 20} MiB`,
    'Lines of': count(MAX_LINES),
    'A pipe or a device': `${MAX_TEXT_BYTES >> 20} MiB`,
    'The wait for a pipe': `${PIPE_WAIT_MS / 1000} s`,
    'Tokens of': count(MAX_TOKENS),
    'Nesting of brackets': count(MAX_NESTING),
    'A string': count(values.MAX_STRING_LENGTH),
    'Items of': count(values.MAX_ITEMS),
    'Characters in': count(values.MAX_TEXT),
    'Characters that': count(values.MAX_TEXT),
    'Nesting of arrays': count(values.MAX_DEPTH),
    'An integer': `${count(values.MAX_INTEGER_BITS)} bits`,
    'Rounds of': count(values.MAX_ROUNDS),
    'Depth of `subdir()`': count(values.MAX_SUBDIR_DEPTH),
    'Depth of subprojects': count(values.MAX_SUBPROJECT_DEPTH),
    'Nesting in': count(MAX_DEPTH),
    'Opening brackets': count(MAX_TOML_MARKS),
    'A regular expression': count(MAX_PATTERN_LENGTH),
    'The values of': count(MAX_CONSTANT_SIZE),
    "What a Kconfig tree's macros": `${MAX_EXPANDED_TEXT >> 20} MiB`,
    'Files that a Kconfig': count(MAX_SOURCED_FILES),
    'Combinations of': count(MAX_VARIANTS),
    'Depth of a statement': count(MAX_PRINTED_DEPTH),
  };
  expect(Object.fromEntries(Object.keys(limits).map((start) => [start, stated(start)]))).toEqual(limits);
  expect(FOREIGN_LOCK_MS).toBe(3_600_000);
  expect(readFileSync(join(REPOSITORY, 'docs/build-folders.md'), 'utf8')).toContain('after an hour');
});

describe('past a limit', () => {
  const choices = `[${Array(10).fill('{"val": 1}').join()}]`;
  test.for([
    ['options', `option('a', type: 'array', value: ${nested('[', '', ']')})`, /nest/],
    [
      'machine',
      `[constants]\na0 = 'x'\n${doubling((next, last) => `${next} = ${last} + ${last}`)}`,
      /characters and items/,
    ],
    [
      'machine',
      `[constants]\na0 = []\n${doubling((next, last) => `${next} = [${last}, ${last}]`)}`,
      /characters and items/,
    ],
    [
      'machine',
      `[constants]\na0 = []\n${Array.from({ length: 300 }, (_, at) => `a${at + 1} = [a${at}]\n`).join('')}`,
      /nested more/,
    ],
    ['manifest', `a = ${nested('[', '', ']')}`, /nested more than 200/],
    ['manifest', `[${'a.'.repeat(MAX_TOML_MARKS)}a]`, /the limit for TOML/],
    ['cfg', `cfg(${nested('not(', 'unix', ')')})`, /nested more than 200/],
    ['kconfig', `if ${nested('(', 'A', ')')}\nendif`, /expressions are nested/],
    ['kconfig', nested('if A\n', '', 'endif\n'), /blocks are nested/],
    ['kconfig', `a := ${'$('.repeat(1000)}${')'.repeat(1000)}`, /macros are nested/],
    ['kconfig', `a0 := x\n${doubling((next, last) => `${next} := $(${last})$(${last})`)}`, /expand to more than/],
    ['kconfig', `a0 =\n${doubling((next, last) => `${next} = $(${last})$(${last})`)}$(a60)`, /expand to more than/],
    ['test.json', nested('[', '', ']'), /nested more than 200/],
    [
      'test.json',
      `{"matrix": {"options": {${[...'abcdefghij'].map((name) => `"${name}": ${choices}`).join()}}}}`,
      /combinations/,
    ],
    ['template', nested('${', 'a', '}'), /nested more than 200/],
    ['regex', `${'('.repeat(300)}${')'.repeat(300)}`, /nested more than 200/],
    ['regex', 'a'.repeat(LONG), /longer than/],
    ['wrap', '\n'.repeat(MAX_LINES + 1), /more than \d+ lines/],
  ] as const)('%s is refused (%#)', ([format, text, message]) => {
    expect(() => read(format, text)).toThrow(message);
  });

  test('a test report counts as unreadable', () => {
    expect(read('xml', nested('<a>', '', '</a>'))).toBe(false);
  });

  test('a huge file, a device and an idle pipe are refused by name', () => {
    const box = new Sandbox({ 'meson.build': "project('p')\nsubdir('sub')", 'sub/meson.build': '' });
    const path = join(box.sourceDir, 'sub/meson.build');
    const refusal = (...args: string[]) => box.kaon(['setup', 'build', 'src', ...args]).output;
    expect(refusal('--native-file=/dev/zero')).toContain(
      "cannot read '/dev/zero': it is a pipe or a device that gives more",
    );
    fs.truncateSync(path, 8 * 2 ** 30);
    expect(refusal()).toContain('sub/meson.build:1:0: ERROR: the file is larger than 16 MiB');
    box.must(['mkfifo', 'src/meson.options']);
    expect(refusal()).toContain("meson.options': it is a pipe that nothing writes to");
  });
});

describe('long flat input', () => {
  test.for([
    ['machine', `[properties]\na = []${" + ['x']".repeat(LONG)}`],
    ['cfg', `cfg(any(${'unix, '.repeat(LONG)}))`],
    ['kconfig', `config A\n bool\n default B${' && B'.repeat(LONG)}${' || B'.repeat(LONG)}`],
    ['kconfig', `config A\n bool\n${' depends on B\n'.repeat(LONG)}`],
    ['kconfig', `${'$(nothing) '.repeat(LONG)}config A\n bool`],
  ] as const)('in %s is read (%#)', ([format, text]) => {
    expect(() => read(format, text)).not.toThrow();
  });

  test('can be scanned for dependencies, and its tree is refused in words', () => {
    const box = new Sandbox({ 'meson.build': `project('p')\nx = dependency('z')${'.a()'.repeat(LONG)}\n` });
    expect(box.kaon(['introspect', '--scan-dependencies', 'src/meson.build']).stdout).toContain('"name":"z"');
    expect(box.kaon(['introspect', '--ast', 'src/meson.build']).output).toMatch(
      /meson.build:2:0: ERROR: .* cannot be printed/,
    );
  });
});
