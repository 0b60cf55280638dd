import { expect, test } from 'vitest';
import { substituteCommand, substituteInputNames } from '../../src/planner/commands/placeholders.js';

const files = { inputs: ['a/@OUTPUT0@.x', 'b/$&.tar.gz'], outputs: ['one', 'two'], named: { OUTDIR: 'sub' } };

test('takes no name of a file for a placeholder or a pattern', () => {
  expect(substituteCommand(['@INPUT@', '-@INPUT0@=@BASENAME1@'], files)).toEqual([
    ...files.inputs,
    '-a/@OUTPUT0@.x=$&.tar',
  ]);
});

test('finds a placeholder that shares an @ with other text', () => {
  expect(substituteCommand(['@@OUTPUT1@', '@NO@OUTDIR@@OUTDIR@'], files)).toEqual(['@two', '@NOsubsub']);
});

test.for([
  ['-o@OUTPUT@', 'there are 2 outputs'],
  ['@PLAINNAME@', 'there are 2 inputs'],
  ['@INPUT2@', 'the last input is number 1'],
])('refuses %s', ([word, message]) => {
  expect(() => substituteCommand([word], files)).toThrow(message);
});

test('a leading dot starts no extension', () => {
  expect(substituteInputNames('@BASENAME@.c', ['x/.profile'])).toBe('.profile.c');
});
