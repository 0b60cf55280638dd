import { expect, it } from 'vitest';
import { compilePythonRegex, findAll } from '../../src/values/python-regex.js';

it.each<[string, string, (string | string[])[]]>([
  ['-m[^ ]+', '-mavx -O2 -mfma', ['-mavx', '-mfma']],
  [
    '(\\w+)=(\\d)?',
    'é=1 b=',
    [
      ['é', '1'],
      ['b', ''],
    ],
  ],
  ['(?P<q>[ab])(?P=q)\\1', 'aaa abb', ['a']],
  ['(?a)\\w+', 'aéb', ['a', 'b']],
  ['\\bé\\b', 'é aé', ['é']],
  ['|a', 'a😀', ['', 'a', '', '']],
  ['a$', 'a\na\n', ['a']],
  ['a\\Z', 'a\n', []],
  ['(?im)^a$', 'A\na\rb', ['A']],
  ['.', '😀\r\n', ['😀', '\r']],
  ['(?s:a.)b.', 'a\nbc a\nb\n', ['a\nbc']],
  ['(?x) a \\  b+ # comment', 'a bb', ['a bb']],
  ['[]\\W-]+', 'a]-+b', [']-+']],
  ['[^\\D1]', 'a12', ['2']],
  ['[[&&]', '[&', ['[', '&']],
  ['a{,2}b|{x}|\\-\\/', 'aaab {x} -/', ['aab', '{x}', '-/']],
  ['a++a|(?>b|bc)d', 'aaa bcd bd', ['bd']],
  ['\\101\\x42(?#c)(?<!x)', 'AB', ['AB']],
])('finds %j as Python does', (pattern, text, expected) => {
  expect(findAll(compilePythonRegex(pattern), text)).toEqual(expected);
});

it.each([
  ['(a', "'(' is never closed"],
  ['a)', "')' closes nothing"],
  ['[a', "'[' is never closed"],
  ['*a', "'*' has nothing to repeat"],
  ['a**', "'*' has nothing to repeat"],
  ['a{2,1}', 'counts backwards'],
  ['[z-a]', 'backwards'],
  ['\\q', 'not a known escape'],
  ['a\\', 'ends in a backslash'],
  ['\\1', "no group '1'"],
  ['(?<name>a)', 'no known kind of group'],
  ['a(?i)', 'flags must stand at its start'],
  ['(a)(?(1)b)', 'not supported'],
  ['a(?i:b)', 'not supported'],
])('refuses %j', (pattern, problem) => expect(() => compilePythonRegex(pattern)).toThrow(problem));
