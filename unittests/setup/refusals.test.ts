import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { configureBox } from '../support/configure.js';
import { Sandbox } from '../support/sandbox.js';

const BOM = '\ufeff';
const PLAIN = "project('p')\n";
const WITH_C = "project('p', 'c')\n";
const SOURCES = { 'net/io.c': '', 'net_io.c': '', 'net/io.h': '', 'net_io.h': '' };

test.each<[string, string, Record<string, string | Uint8Array>]>([
  ['a byte-order mark', 'meson.build:1', { 'meson.build': BOM + PLAIN }],
  ['a byte-order mark', 'meson.build:1', { 'meson.build': Buffer.from(BOM + PLAIN, 'utf16le') }],
  ['a byte-order mark', 'meson.options:1', { 'meson.options': BOM }],
  ['a byte-order mark', 'native.ini:1', { 'native.ini': BOM }],
  [
    'a byte-order mark',
    'w.wrap:1',
    {
      'meson.build': `${PLAIN}subproject('w')`,
      'subprojects/w.wrap': `${BOM}[wrap-file]\n`,
      'subprojects/w/meson.build': PLAIN,
    },
  ],
  [
    "'net/io.c' beside 'net_io.c' in one target",
    'meson.build:2',
    { ...SOURCES, 'meson.build': `${WITH_C}library('l', 'net/io.h', 'net_io.h', 'net/io.c', 'net_io.c')` },
  ],
  [
    "a target named 'meson-x'",
    'meson.build:1',
    { ...SOURCES, 'meson.build': `${WITH_C}subdir('net')`, 'net/meson.build': "executable('meson-x', 'io.c')" },
  ],
  [
    'version() of a result of find_library()',
    'meson.build:2',
    { 'meson.build': `${WITH_C}meson.get_compiler('c').find_library('m').version()` },
  ],
])('--portable alone refuses %s, at %s', (what, place, files) => {
  const box = new Sandbox({ 'meson.build': PLAIN, 'native.ini': '', ...files });
  expect(configureBox(box, { nativeFiles: ['native.ini'] }).error).toBeUndefined();
  const { error } = configureBox(box, { portable: true });
  expect(error?.message).toBe(`${what} works in kaon but not in Meson`);
  expect(`${basename(error?.file ?? '')}:${error?.line}`).toBe(place);
});

test('--portable allows a byte-order mark in a template', () => {
  const box = new Sandbox({
    'meson.build': `${PLAIN}configure_file(input: 'a.in', output: 'a', configuration: {})`,
    'a.in': BOM,
  });
  expect(configureBox(box, { portable: true }).error).toBeUndefined();
});

test.each([
  ["custom_target(output: 'o', command: ['true', 'a\\0b'])", 'NUL'],
  ["run_target('a\\0b', command: 'true')", 'NUL'],
  ["run_target('a\\nb', command: 'true')", 'line break'],
  ["alias_target('a\\nb', run_target('r', command: 'true'))", 'line break'],
  ["import('pkgconfig').generate(name: 'a\\0b', description: '')", 'cannot'],
  ["import('fs').hash('meson.build', '__proto__')", 'no hash algorithm'],
])('%s is an error at its line', (statement, words) => {
  const { error } = configureBox(new Sandbox({ 'meson.build': PLAIN + statement }));
  expect(error).toMatchObject({ line: 2, message: expect.stringContaining(words) });
});
