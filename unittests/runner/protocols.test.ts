import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LibtestReader } from '../../src/runner/test/libtest.js';
import type { OutputReader } from '../../src/runner/test/result.js';
import { TapReader } from '../../src/runner/test/tap.js';
import { wildcard } from '../../src/runner/test/wildcard.js';
import { element, readXml, renderXml } from '../../src/runner/test/xml.js';

function readAll(reader: OutputReader, text: string) {
  const subtests = text.split('\n').flatMap((line) => reader.read(line) ?? []);
  return { subtests, outcomes: subtests.map(({ outcome }) => outcome).join(' '), ...reader.finish() };
}

describe('TAP', () => {
  test.each([
    ['1..3\nok 1\nok 2 # SKIP\nnot ok 3 # TODO', 'OK SKIP EXPECTEDFAIL'],
    ['ok # todo soon\nnot ok # skipped\n1..2', 'UNEXPECTEDPASS FAIL'],
    ['1..0 # SKIP no display', ''],
    ['1..2\r\nok 2\r\n# a remark\r\n\r\nok 1\r', 'OK OK'],
    ['TAP version 13\nnot ok\n  ---\n  log: |\n    ok\n  ...\nok', 'FAIL OK'],
    ['TAP version 14\n1..1\n# Subtest: inner\n    1..1\n    not ok\nok 1 - inner', 'OK'],
  ])('reads %j', (text, outcomes) => {
    expect(readAll(new TapReader(), text)).toMatchObject({ outcomes, errors: [], warnings: [] });
  });

  test.each([
    ['1..2\nok', 'the plan has 2 tests, but 1 ran'],
    ['1..1\nok\nok', 'the plan has 1 tests, but 2 ran'],
    ['ok 1\nok 1', 'not numbered 1 to 2'],
    ['ok 1\nok 3', 'not numbered 1 to 2'],
    ['1..5\nok\nBail out! no database', 'bailed out: no database'],
    ['ok\n1..2\nok', 'line 3 of the output: a result follows the plan'],
    ['1..1\n1..1\nok', 'second plan'],
    ['1..1 # SKIP\nok', 'the only directive'],
    ['1..0 # TODO', 'the only directive'],
    ['1..0\nTAP version 13', 'not on the first line'],
    ['TAP version 12', '13 or more'],
    ['TAP version 13\nok\n ---\n a: 1', 'YAML block'],
    ['TAP version 13\nok\n ---\nok', 'YAML block'],
  ])('refuses %j', (text, error) => {
    expect(readAll(new TapReader(), text).errors).toEqual([expect.stringContaining(error)]);
  });

  test('gives names and reasons, and only warns of other lines', () => {
    const { subtests, warnings, errors } = readAll(new TapReader(), 'starting\nok 1 issue \\#4 # SKIP too slow');
    expect(subtests).toEqual([{ number: 1, name: 'issue \\#4', outcome: 'SKIP', reason: 'too slow' }]);
    expect([warnings.length, errors.length]).toEqual([1, 0]);
  });
});

test("reads Rust's test harness", () => {
  const lines = [
    'test a::b ... ok',
    'test src/x.rs - f (line 3) ... FAILED',
    'test c ... ignored, why',
    'test result: ok.',
  ];
  expect(readAll(new LibtestReader(), lines.join('\n')).subtests).toEqual([
    { number: 1, name: 'a.b', outcome: 'OK' },
    { number: 2, name: 'src/x.rs:f:3', outcome: 'FAIL' },
    { number: 3, name: 'c', outcome: 'SKIP', reason: 'why' },
  ]);
});

test.each([
  ['a*', 'abc', true],
  ['a?', 'abc', false],
  ['a.c', 'abc', false],
  ['c++ (1)', 'c++ (1)', true],
  ['t[0-4]', 't3', true],
  ['t[!0-4]', 't3', false],
  ['t[]x]', 't]', true],
  ['t[9-0]', 't3', false],
  ['t[', 't[', true],
])('the wildcard %s on %s gives %s', (pattern, name, matches) => {
  expect(wildcard(pattern).test(name)).toBe(matches);
});

describe('XML', () => {
  test('any text gives a well-formed document', () => {
    const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
    const text = fc.string({ unit: fc.oneof(unit, fc.constantFrom(...'<>&"\r\n\x1b\0', ']]>')) });
    fc.assert(
      fc.property(text, (value) => readXml(renderXml(element('a', { value }, [value]))) !== undefined),
      { seed: 1 },
    );
  });

  test('text that XML can hold comes back unchanged', () => {
    const node = element('a', { name: '"x"\n\t<&é😀' }, ['a\r\n]]> <b>']);
    expect(readXml(renderXml(node))).toEqual(node);
  });
});
