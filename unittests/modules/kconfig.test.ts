import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { configureBox, type Request } from '../support/configure.js';
import { REPOSITORY, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const KCONFIG = `config NET
\tbool "Networking"

config WIFI
\tbool "Wi-Fi"
\tdepends on NET

config SIZE
\tint "Size"
\trange 1 100
\tdefault 1

orsource "extra/*.kconfig"
`;

function project(keywords = '', files: Record<string, string> = {}) {
  return new Sandbox({
    'meson.build': `project('p')\ncfg = import('kconfig').parse('Kconfig', config: 'defconfig'${keywords})\ncfg.header('autoconf.h')\n`,
    Kconfig: KCONFIG,
    defconfig: 'CONFIG_NET=y\n',
    ...files,
  });
}

function edit(box: Sandbox, from: string, to: string) {
  fs.writeFileSync(join(box.buildDir, '.config'), box.read('build/.config').replace(from, to));
}

test('an edit to .config lasts until a fragment changes, and is then kept aside', () => {
  const box = project();
  box.setup();
  box.write({ Kconfig: KCONFIG.replace('default 1', 'default 2') });
  box.ninja();
  expect(box.read('build/autoconf.h')).toBe(
    '/*\n * Automatically generated file; DO NOT EDIT.\n * Main menu\n */\n#define CONFIG_NET 1\n#define CONFIG_SIZE 2\n',
  );

  edit(box, 'SIZE=2', 'SIZE=50');
  box.ninja();
  box.write({
    defconfig: '# Only a comment is new.\nCONFIG_NET=y\n',
    'extra/new.kconfig': 'config NEW\n def_bool y\n',
  });
  box.ninja();
  expect(box.read('build/autoconf.h')).toContain('#define CONFIG_SIZE 50\n#define CONFIG_NEW 1\n');
  expect(box.ninja()).toContain('no work to do');

  box.write({ defconfig: 'CONFIG_NET=y\nCONFIG_WIFI=y\n' });
  expect(box.ninja()).toContain('the old file is kept as .config.old.1');
  expect(box.read('build/.config.old.1')).toContain('CONFIG_SIZE=50');
  expect(box.read('build/.config')).toContain('CONFIG_WIFI=y\nCONFIG_SIZE=2\n');
});

test('a setup that fails leaves the edited .config in place', () => {
  const box = project();
  configureBox(box);
  edit(box, 'SIZE=1', 'SIZE=50');
  box.write({ defconfig: '', 'meson.build': `${box.read('src/meson.build')}error('late')\n` });
  expect(configureBox(box).error?.message).toContain('late');
  expect(box.read('build/.config')).toContain('CONFIG_SIZE=50');
});

test('a line taken out of .config does not come back from the fragment', () => {
  const box = project();
  configureBox(box);
  edit(box, 'CONFIG_NET=y', '#CONFIG_NET=y');
  configureBox(box);
  configureBox(box);
  expect(box.read('build/.config')).toContain('# CONFIG_NET is not set');
});

test('edits that have moved into the fragment are not set aside', () => {
  const box = project();
  configureBox(box);
  edit(box, 'SIZE=1', 'SIZE=50');
  box.write({ defconfig: 'CONFIG_NET=y\nCONFIG_SIZE=50\n' });
  expect(configureBox(box).diagnostics).toEqual([]);
  expect(fs.existsSync(join(box.buildDir, '.config.old.1'))).toBe(false);
});

test('a wipe keeps edits and their copies, in any folder and through a failure', () => {
  const box = project('', {
    'meson.build': "project('p')\nsubdir('fw')\n",
    'fw/meson.build': "import('kconfig').parse('../Kconfig', config: 'defconfig').header('autoconf.h')\n",
  });
  configureBox(box);
  fs.appendFileSync(join(box.buildDir, 'fw/.config'), 'CONFIG_SIZE=50\n');
  fs.writeFileSync(join(box.buildDir, 'fw/.config.old.1'), 'older');
  box.write({ Kconfig: 'broken\n' });
  expect(configureBox(box, { wipe: true }).error).toBeDefined();
  expect(fs.existsSync(join(box.buildDir, 'fw/autoconf.h'))).toBe(false);
  box.write({ Kconfig: KCONFIG });
  configureBox(box, { wipe: true });
  expect(box.read('build/fw/autoconf.h')).toContain('CONFIG_SIZE 50');
  expect(box.read('build/fw/.config.old.1')).toBe('older');

  fs.writeFileSync(join(box.buildDir, 'fw/kaon-kconfig.json'), 'damaged');
  expect(configureBox(box, { wipe: true }).error).toBeUndefined();
  expect(box.read('build/fw/autoconf.h')).toContain('CONFIG_SIZE 50');
});

test('a variable that the tree has read is remembered until a wipe', () => {
  const box = project('', { 'extra/board.kconfig': 'config BOARD\n def_string "$(BOARD)"\n' });
  const board = (request: Request) =>
    configureBox(box, request) && /BOARD "(.*)"/.exec(box.read('build/autoconf.h'))?.[1];
  expect(board({ env: { BOARD: 'falcon', UNREAD: 'private' } })).toBe('falcon');
  expect(box.read('build/kaon-kconfig.json')).not.toContain('private');
  expect(board({})).toBe('falcon');
  const why = box.kaon(['kconfig', 'why', 'BOARD', '-C', 'build'], { env: { BOARD: 'other' } });
  expect(why.stdout).toContain('CONFIG_BOARD is "falcon"');
  expect(board({ env: { BOARD: 'sparrow' } })).toBe('sparrow');
  expect(board({ wipe: true })).toBe('');
});

test.each([
  ["import('kconfig').parse('Kconfig', prefix: 'FW_')", 'build/.config'],
  ["import('kconfig').load('finished', prefix: 'FW_')", 'src/finished'],
  ["subproject('sub')", 'build/subprojects/sub/.config'],
])('devenv has the file and the prefix after %s', (line, path) => {
  const box = project('', {
    'meson.build': `project('p')\n${line}\n`,
    finished: 'FW_NET=y\n',
    'subprojects/sub/meson.build': "project('sub')\nimport('kconfig').parse('Kconfig', prefix: 'FW_')\n",
    'subprojects/sub/Kconfig': KCONFIG,
  });
  configureBox(box);
  expect(box.kaon(['devenv', '-C', 'build', 'printenv', 'CONFIG_', 'KCONFIG_CONFIG']).stdout).toBe(
    `FW_\n${join(box.root, path)}`,
  );
});

test('Rust can be given a tree of thousands of symbols', (context) => {
  needsTools(context, 'rustc');
  const names = Array.from({ length: 3000 }, (_, index) => `A_DRIVER_WITH_A_LONG_NAME_AND_AN_OPTION_${index}`);
  const box = new Sandbox({
    finished: names.map((name) => `# CONFIG_${name} is not set\n`).join(''),
    'main.rs': `#![deny(unexpected_cfgs)]\n#[cfg(not(CONFIG_${names.at(-1)}))]\nfn main() { print!("off") }\n`,
    'meson.build':
      "project('p', 'rust')\nexecutable('fw', 'main.rs', rust_args: import('kconfig').load('finished').rust_args())\n",
  });
  box.setup();
  box.ninja();
  expect(box.must(['build/fw'])).toBe('off');
});

test.each(['CONFIG_WIFI=y', 'CONFIG_SIZE=101', 'CONFIG_NONE=y', 'CONFIG_NAME="a"b"', 'CONFIG_NAME="C:\\dir"'])(
  '%s is a warning, and under strict an error',
  (line) => {
    const files = {
      defconfig: `\n${line}\n`,
      'subprojects/README': '',
      'extra/name.kconfig': 'config NAME\n string "Name"\n',
    };
    const place = { file: expect.stringMatching(/defconfig$/), line: 2 };
    expect(configureBox(project('', files)).diagnostics).toMatchObject([{ severity: 'warning', ...place }]);
    expect(configureBox(project(', strict: true', files)).diagnostics).toMatchObject([{ severity: 'error', ...place }]);
  },
);

test.each(['../up.h', '.config', 'build.ninja', 'meson-private/coredata.dat'])(
  'a header cannot be named %s',
  (name) => {
    const box = project();
    box.write({ 'meson.build': box.read('src/meson.build').replace('autoconf.h', name) });
    expect(configureBox(box).error).toMatchObject({ line: 3, message: expect.stringContaining(`'${name}'`) });
  },
);

test("a subproject's file must not change what its parent has read", () => {
  const box = project('', {
    'subprojects/sub/meson.build': "project('sub')\nimport('kconfig').parse('Kconfig', shared: true)\n",
    'subprojects/sub/Kconfig': 'config SUB\n def_bool y\n select WIFI\n',
  });
  box.write({ 'meson.build': `${box.read('src/meson.build')}subproject('sub')\n` });
  expect(configureBox(box).error).toMatchObject({
    message: expect.stringContaining("would change CONFIG_WIFI from 'n' to 'y'"),
    notes: [{ message: expect.stringContaining('source "$(subprojects)/sub/Kconfig"') }],
  });
});

test("a command run at setup sees the new values, and a subproject's edits last", () => {
  const box = project('', {
    'subprojects/sub/meson.build': "project('sub')\nimport('kconfig').parse('Kconfig', shared: true)\n",
    'subprojects/sub/Kconfig': 'config SUB\n int "Sub"\n default 1\n',
  });
  const show = "message(run_command('sh', '-c', 'cat \"$KCONFIG_CONFIG\"', env: cfg.env(), check: true).stdout())";
  box.write({ 'meson.build': `${box.read('src/meson.build')}${show}\nsubproject('sub')\n` });
  configureBox(box);
  box.write({ defconfig: 'CONFIG_SIZE=9\n' });
  expect(configureBox(box).messages[0]).toContain('# CONFIG_NET is not set\nCONFIG_SIZE=9\n');

  edit(box, 'SUB=1', 'SUB=2');
  box.write({ 'extra/new.kconfig': 'config NEW\n def_bool y\n' });
  expect(configureBox(box).messages[0]).toContain('CONFIG_NEW=y\nCONFIG_SUB=2\n');
  const { mtimeMs } = fs.statSync(join(box.buildDir, '.config'));
  configureBox(box);
  expect(fs.statSync(join(box.buildDir, '.config')).mtimeMs).toBe(mtimeMs);
  expect(box.read('build/.config')).toContain('CONFIG_SUB=2');
});

test('only a later fragment may pick another member of a choice', () => {
  const box = project('', {
    'meson.build': "project('p')\nimport('kconfig').parse('Kconfig', config: ['defconfig', 'later'], strict: true)\n",
    Kconfig: 'choice\n prompt "Level"\nconfig A\n bool "A"\nconfig B\n bool "B"\nendchoice\n',
    defconfig: 'CONFIG_A=y\n',
    later: 'CONFIG_B=y\n',
  });
  expect(configureBox(box).diagnostics).toEqual([]);
  expect(box.read('build/.config')).toContain('CONFIG_B=y');
  box.write({ later: 'CONFIG_A=y\nCONFIG_B=y\n' });
  expect(configureBox(box).error?.message).toContain('CONFIG_A=y has no effect');
});

test("the line that a front end writes for an 'option env' symbol is no fault", () => {
  const box = project(", env: {'ARCH': 'arm'}", { 'extra/env.kconfig': 'config ARCH\n string\n option env="ARCH"\n' });
  configureBox(box);
  edit(box, 'SIZE=1', 'SIZE=1\nCONFIG_ARCH="arm"');
  expect(configureBox(box).diagnostics).toEqual([]);
});

test('commands that run before the next reconfigure lose neither an edit nor the fragments', () => {
  const box = project();
  configureBox(box);
  box.write({ 'extra/new.kconfig': 'config NEW\n int "New"\n default 1\n' });
  configureBox(box);
  edit(box, 'NEW=1', 'NEW=2');
  expect(box.kaon(['kconfig', 'oldconfig', '-C', 'build']).stdout).toMatch(/^No change/);
  fs.removeSync(join(box.buildDir, '.config'));
  box.kaon(['kconfig', 'olddefconfig', '-C', 'build']);
  expect(box.read('build/.config')).toContain('CONFIG_NET=y');
});

test('the targets and commands work on the build folder', () => {
  const box = project('', {
    'bin/menuconfig': '#!/bin/sh\ngrep -q "Wi-Fi" "$1" && echo CONFIG_SIZE=7 >> "$KCONFIG_CONFIG"\n',
  });
  box.setup();
  expect(box.kaon(['devenv', '-C', 'build', '--dump']).stdout).toMatch(/KCONFIG_CONFIG=.*\/build\/\.config/);
  const withFrontEnd = { env: { PATH: `${box.sourceDir}/bin:${process.env['PATH']}` } };
  expect(box.kaon(['compile', '-C', 'build', 'menuconfig'], withFrontEnd).status).toBe(0);
  expect(box.kaon(['kconfig', 'menuconfig', '-C', 'build'], { env: { PATH: '/none' } }).stdout).toContain(
    'pip install kconfiglib',
  );

  box.write({ 'extra/new.kconfig': 'config NEW\n int "New"\n range 1 5\n default 1\n' });
  box.ninja();
  const asked = box.kaon(['kconfig', 'oldconfig', '-C', 'build'], { input: '9\n4\n' }).stdout;
  expect(asked).toMatch(/^New \(NEW, 1 to 5\) \[1\] '9' is not allowed here.\nNew .* Wrote/);
  box.ninja('savedefconfig');
  expect(box.read('build/defconfig')).toBe('CONFIG_NET=y\nCONFIG_SIZE=7\nCONFIG_NEW=4\n');
  expect(box.kaon(['kconfig', 'why', 'NET', '-C', 'build']).stdout).toContain('it is set here (src/defconfig:1)');
});

test('olddefconfig and why need no project', () => {
  const box = new Sandbox({ Kconfig: KCONFIG, mine: 'CONFIG_WIFI=y\n' });
  const options = { env: { KCONFIG_CONFIG: 'src/mine', srctree: 'src' } };
  expect(box.kaon(['kconfig', 'why', 'CONFIG_WIFI'], options).stdout.split('\n')).toEqual([
    'CONFIG_WIFI is n (bool, defined at src/Kconfig:4)',
    '  this line asks for y, to no effect (src/mine:1)',
    '  it depends on NET [=n] (src/Kconfig:4)',
    '    NET: nothing sets it, and no default applies (src/Kconfig:1)',
  ]);
  expect(box.kaon(['kconfig', 'olddefconfig', '--strict', 'Kconfig'], options).status).toBe(1);
  expect(box.kaon(['kconfig', 'olddefconfig', 'Kconfig'], options).status).toBe(0);
  expect(box.read('src/mine')).toMatch(/#\n# CONFIG_NET is not set\nCONFIG_SIZE=1\n$/);
  expect(box.read('src/mine.old')).toBe('CONFIG_WIFI=y\n');
});

test('the firmware example builds for both of its boards', (context) => {
  needsTools(context, 'rustc');
  const box = new Sandbox();
  fs.copySync(join(REPOSITORY, 'examples/firmware'), box.sourceDir);
  box.setup();
  box.ninja();
  expect(box.must(['build/firmware'])).toBe(
    'thermostat on sparrow, flash at 0x8000000\ntemperature: 191 tenths of a degree, from 4 readings',
  );
  box.setup(['--reconfigure', '-Dconfig=boards/falcon_defconfig,debug.config']);
  box.ninja();
  expect(box.must(['build/firmware'])).toMatch(
    /on falcon, flash at 0x10000000\nreadings: \[210, .*\n.*\nradio: sent 218 on channel 20$/,
  );
});
