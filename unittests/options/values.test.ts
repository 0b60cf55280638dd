import { describe, expect, test } from 'vitest';
import { BUILTIN_OPTIONS } from '../../src/options/builtin-options.js';
import { readValue } from '../../src/options/builtin-values.js';
import { readOptionValue, type OptionDefinition } from '../../src/options/definition.js';
import { parseIni } from '../../src/options/ini.js';

function option(type: OptionDefinition['type'], extra: Partial<OptionDefinition> = {}): OptionDefinition {
  return { name: 'x', section: 'user', type, description: '', default: '', ...extra };
}

function builtin(name: string, text: string) {
  const definition = BUILTIN_OPTIONS.find((each) => each.name === name)!;
  return readValue(definition, text, { home: '/home/me', prefix: () => '/usr' });
}

describe('the text of a value', () => {
  test.each([
    [option('boolean'), 'True', true],
    [option('integer'), '-12', -12],
    [option('array'), '', []],
    [option('array'), 'a, b', ['a', 'b']],
    [option('array'), `['a,b', "it's",]`, ['a,b', "it's"]],
    [option('array', { shellWords: true }), `-DA='b c' -Wl,-s`, ['-DA=b c', '-Wl,-s']],
    [option('combo', { choices: ['c99', 'c11'], preferenceList: true }), 'c23,c11,c99', 'c11'],
  ])('is read by its type: %#', (definition, text, value) => {
    expect(readOptionValue(definition, text)).toEqual(value);
  });

  test.each([
    [option('boolean'), 'yes', "must be true or false, not 'yes'"],
    [option('integer', { min: 1, max: 3 }), '4', 'must be from 1 to 3, not 4'],
    [option('feature'), 'on', "must be one of 'enabled', 'disabled', 'auto', not 'on'"],
    [option('array', { choices: ['a', 'b'] }), 'a,c', "must be made of 'a', 'b', not 'c'"],
    [option('array'), '[a]', 'must be an array of strings'],
  ])('is refused with what is allowed: %#', (definition, text, message) => {
    expect(() => readOptionValue(definition, text)).toThrow(message);
  });

  test.each([
    ['prefix', '~/opt/', '/home/me/opt'],
    ['libdir', '/usr/lib//x/', 'lib/x'],
    ['libdir', '/usr2/lib', '/usr2/lib'],
    ['sysconfdir', '/usr/etc', '/usr/etc'],
    ['install_umask', '027', 0o27],
    ['install_umask', 'preserve', 'preserve'],
  ])('of %s=%s', (name, text, value) => {
    expect(builtin(name, text)).toBe(value);
  });

  test('that only Meson supports is refused', () => {
    expect(() => builtin('backend', 'xcode')).toThrow('backend=xcode is not supported');
  });
});

describe('an ini file', () => {
  test('has comments and values over several lines', () => {
    const entries = parseIni('; note\n[a]\nx = 1,\n  2\n# note\ny=b=c\n', 'f').get('a')!.entries;
    expect([...entries].map(([key, { text }]) => [key, text])).toEqual([
      ['x', '1,\n2'],
      ['y', 'b=c'],
    ]);
  });

  test.each([
    ['x = 1', 'after a [section]'],
    ['[a]\nx', "'name = value'"],
    ['[a]\nx=1\nx=2', 'set twice'],
    ['[a]\n[a]', 'appears twice'],
  ])('refuses %j', (text, message) => {
    expect(() => parseIni(text, 'f')).toThrow(message);
  });
});
