import { expect, test } from 'vitest';
import { configureBox, type Request } from '../support/configure.js';
import { Sandbox } from '../support/sandbox.js';

test('each source of a subproject option beats those before it', () => {
  const given = (count: number, rank: number, text: string) => (count >= rank ? text : '');
  for (let count = 2; count <= 9; count++) {
    const box = new Sandbox({
      'meson.build': `project('p', default_options: ['unity_size=2', ${given(count, 6, "'s:unity_size=6'")}])
        subproject('s', default_options: [${given(count, 7, "'unity_size=7'")}])`,
      'subprojects/s/meson.build': `project('s', default_options: [${given(count, 3, "'unity_size=3'")}])
        message(get_option('unity_size'))`,
      'n.ini': `[built-in options]\n${given(count, 4, 'unity_size=4')}\n[s:built-in options]\n${given(count, 8, 'unity_size=8')}`,
    });
    const options = { ...(count >= 5 && { unity_size: 5 }), ...(count >= 9 && { 's:unity_size': 9 }) };
    expect(configureBox(box, { options, nativeFiles: ['n.ini'] }).messages).toEqual([String(count)]);
  }
});

function valuesUnder(defaults: string, names: string[], request: Request, languages = '') {
  const asked = names.map((name) => `get_option('${name}')`).join(', ');
  const box = new Sandbox({
    'meson.build': `project('p', ${languages} default_options: [${defaults}])\nmessage(${asked})`,
  });
  return configureBox(box, request).messages[0];
}

test.each([
  ["'optimization=2'", { buildtype: 'release' }, 'release false 3'],
  ["'optimization=2'", { buildtype: 'debug' }, 'debug true 2'],
  ["'buildtype=release', 'optimization=2'", {}, 'release false 2'],
  ['', { optimization: '1', buildtype: 'release' }, 'release false 1'],
  ["'buildtype=release'", { buildtype: 'custom' }, 'custom false 3'],
])('buildtype under [%s] and %j', (defaults, options, expected) => {
  expect(valuesUnder(defaults, ['buildtype', 'debug', 'optimization'], { options })).toBe(expected);
});

test('some folders follow the prefix', () => {
  expect(valuesUnder("'prefix=/usr'", ['sysconfdir', 'localstatedir'], {})).toBe('/etc /var');
  expect(valuesUnder('', ['sysconfdir', 'localstatedir'], { options: { prefix: '/opt' } })).toBe('etc var');
});

test('CFLAGS reach the linker too, unless c_args is set', () => {
  const env = { CFLAGS: '-DA', CPPFLAGS: '-DB', LDFLAGS: '-g', PKG_CONFIG_PATH: '/a::/b:/a' };
  const names = ['c_args', 'c_link_args', 'pkg_config_path'];
  expect(valuesUnder('', names, { env }, "'c',")).toBe("['-DA', '-DB'] ['-g', '-DA', '-DB'] ['/a', '/b']");
  expect(valuesUnder("'c_args=-DC'", names, { env }, "'c',")).toBe("['-DC'] ['-g'] ['/a', '/b']");
});

test('a cross build keeps the two machines apart', () => {
  const box = new Sandbox({
    'meson.build': `project('p')
      message(get_option('pkg_config_path'), get_option('build.pkg_config_path'), get_option('libdir'), get_option('werror'))
      subproject('s')
      subproject('s', native: true)`,
    'subprojects/s/meson.build': `project('s')
      message(meson.is_cross_build(), host_machine.system() == 'none', meson.current_build_dir().split('/')[-2])`,
    'n.ini': "[built-in options]\npkg_config_path = ~ / 'pc'\nwerror = true",
    'c.ini': "[host_machine]\nsystem = 'none'\ncpu_family = 'arm'\ncpu = 'm4'\nendian = 'little'",
  });
  const env = { HOME: '/home/me', PKG_CONFIG_PATH: '/host' };
  expect(configureBox(box, { env, nativeFiles: ['n.ini'], crossFiles: ['c.ini'] }).messages).toEqual([
    "['/host'] ['/home/me/pc'] lib false",
    'true true subprojects',
    'false false build.subprojects',
  ]);
});

test.each([
  ['c.ini', '[binaries]\nc = gcc', 2, "there is no constant 'gcc'"],
  ['c.ini', "[binaries]\n\nc = 'a' + 1", 3, "'+' cannot be used on str and int"],
  ['c.ini', "[host_machine]\nsystem = 'linux'", 1, "[host_machine] lacks 'cpu_family'"],
  ['meson.options', "option('a', type: 'string')\nx = 1", 2, 'only calls of option()'],
  ['meson.options', "option('prefix', type: 'string')", 1, 'kept for built-in options'],
  ['meson.options', "option('a', type: 'string',\n  min: 1)", 2, "no keyword argument 'min'"],
])('a fault in %s is located: %j', (name, text, line, message) => {
  const box = new Sandbox({ 'meson.build': "project('p')", 'c.ini': '', [name]: text });
  expect(configureBox(box, { crossFiles: ['c.ini'] }).error).toMatchObject({
    file: `${box.sourceDir}/${name}`,
    line,
    message: expect.stringContaining(message),
  });
});
