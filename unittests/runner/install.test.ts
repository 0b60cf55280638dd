import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { CLI, Sandbox } from '../support/sandbox.js';

const PROGRAM = {
  'lib/f.c': 'int f(void) { return 0; }',
  'main.c': 'int f(void); int main(void) { return f(); }',
  'lib/meson.build': "f = shared_library('f', 'f.c', version: '1.2.3', install: true)",
  'meson.build': `project('p', 'c')
subdir('lib')
executable('app', 'main.c', link_with: f, install: true, install_rpath: '$ORIGIN/../lib/../lib')
executable('bare', 'main.c', link_with: f, install: true)`,
};

function setUp(files: Record<string, string>, ...options: string[]) {
  const box = new Sandbox(files);
  box.setup(['--prefix=/usr', '--libdir=lib', ...options]);
  const dest = join(box.root, 'dest');
  const install = (...args: string[]) => box.kaon(['install', '-C', 'build', '--destdir', dest, ...args]);
  const listing = (format = '%P') =>
    fs.existsSync(dest)
      ? box
          .must(['find', dest, '!', '-type', 'd', '-printf', `${format}\n`])
          .split('\n')
          .sort()
      : [];
  return { box, dest, install, listing };
}

test('installed programs run by their final rpath, and can be stripped and chosen by tag', () => {
  const { box, dest, install, listing } = setUp(PROGRAM);
  expect(install('--tags', 'runtime', '--strip').status).toBe(0);
  expect(listing()).toEqual(['usr/bin/app', 'usr/bin/bare', 'usr/lib/libf.so.1', 'usr/lib/libf.so.1.2.3']);
  expect(box.must(['readelf', '-d', 'dest/usr/bin/app'])).toContain('[$ORIGIN/../lib/../lib]');
  expect(box.must(['readelf', '-d', 'dest/usr/bin/bare'])).not.toMatch(/R(UN)?PATH/);
  expect(box.must(['readelf', '-S', 'dest/usr/bin/app'])).not.toContain('.symtab');
  fs.removeSync(box.buildDir);
  box.must([join(dest, 'usr/bin/app')]);
});

test('an install that fails or is interrupted leaves whole files only', () => {
  const box = new Sandbox({
    ...PROGRAM,
    'strip.sh': '#!/bin/sh\nif [ "$INTERRUPT" ]; then kill -TERM $PPID; else echo half > "$1"; exit 1; fi',
  });
  box.setup(['--prefix=/usr', '--libdir=lib'], { env: { STRIP: join(box.sourceDir, 'strip.sh') } });
  fs.outputFileSync(join(box.root, 'dest/usr/lib/libf.so.1.2.3'), 'earlier');
  const args = ['install', '-C', 'build', '--destdir=../dest', '--strip'];
  const files = () => box.must(['find', 'dest', '-type', 'f']);

  expect(box.kaon(args)).toMatchObject({ status: 1, output: expect.stringContaining('cannot strip') });
  expect(files()).toBe('dest/usr/lib/libf.so.1.2.3');
  expect(box.read(files())).toBe('earlier');

  const interrupted = box.kaon(args, { env: { INTERRUPT: '1' } });
  expect(interrupted).toMatchObject({ status: 1, output: expect.stringContaining('interrupted') });
  expect(files()).toBe('dest/usr/lib/libf.so.1.2.3');
  box.must(['cmp', files(), 'build/lib/libf.so.1.2.3']);
});

test('modes follow install_mode, then the umask; an unknown owner is a warning', () => {
  const files = {
    a: '',
    tool: '#!/bin/sh',
    'meson.build': `project('p')
install_data('a', 'tool', install_dir: 'x')
install_data('a', install_dir: 'y', install_mode: ['rwsr-S--x', ${process.getuid!()}, false])
install_data('a', install_dir: 'z', install_mode: [false, 'no-such-user'])`,
  };
  const masked = setUp(files, '-Dinstall_umask=027');
  expect(masked.install().output).toContain('no such user or group');
  expect(masked.listing('%P %m')).toEqual(['usr/x/a 640', 'usr/x/tool 750', 'usr/y/a 6741', 'usr/z/a 640']);
  expect(fs.statSync(join(masked.dest, 'usr/x')).mode & 0o777).toBe(0o750);

  const preserved = setUp(files, '-Dinstall_umask=preserve');
  fs.chmodSync(join(preserved.box.sourceDir, 'a'), 0o404);
  preserved.install();
  expect(preserved.listing('%P %m')).toContain('usr/x/a 404');
});

test('links are followed unless told otherwise, and a loop or a file in the way is an error', () => {
  const { box, dest, install, listing } = setUp({
    'tree/real/file': '',
    'meson.build': `project('p')
install_subdir('tree', install_dir: 'copy', strip_directory: true)
install_subdir('tree', install_dir: 'link', strip_directory: true, follow_symlinks: false)
install_symlink('s', pointing_to: 'x', install_dir: '')`,
  });
  const links = { dangling: 'nowhere', file: 'real/file', folder: 'real' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(box.sourceDir, 'tree', name));
  expect([install().status, install().status]).toEqual([0, 0]);
  expect(listing('%P %y')).toEqual([
    ...['dangling l', 'file f', 'folder/file f', 'real/file f'].map((row) => `usr/copy/${row}`),
    ...['dangling l', 'file l', 'folder l', 'real/file f'].map((row) => `usr/link/${row}`),
    'usr/s l',
  ]);
  fs.removeSync(join(dest, 'usr/s'));
  fs.writeFileSync(join(dest, 'usr/s'), 'mine');
  expect(install().output).toContain('not a link is in its place');
  expect(box.read('dest/usr/s')).toBe('mine');
  fs.symlinkSync('..', join(box.sourceDir, 'tree/real/up'));
  expect(install().output).toContain('leads back to a folder');
});

test('--dry-run, --skip-subprojects, --only-changed and uninstall', () => {
  const { box, dest, install, listing } = setUp({
    a: 'first',
    'subprojects/s/b': '',
    'subprojects/s/meson.build': "project('s')\ninstall_data('b', install_dir: 'x')",
    'meson.build':
      "project('p')\nsubproject('s')\ninstall_data('a', 'a', rename: ['x/a', 'y/two\\nlines'], install_dir: '.')",
  });
  expect(install('--dry-run').stdout).toContain(`Installing ${box.sourceDir}/a to ${dest}/usr/x`);
  expect(fs.existsSync(dest)).toBe(false);
  install('--skip-subprojects');
  expect(listing()).not.toContain('usr/x/b');

  fs.writeFileSync(join(dest, 'usr/x/mine'), '');
  box.must([process.execPath, CLI, 'uninstall', '-C', 'build']);
  expect(listing()).toEqual(['usr/x/mine']);
  expect(fs.readdirSync(join(dest, 'usr'))).toEqual(['x']);

  install('--skip-subprojects=other');
  box.write({ a: 'second' });
  expect(install('--only-changed', '--no-rebuild').stdout).toContain('Kept 1 unchanged');
  expect(box.read('dest/usr/x/a')).toBe('second');
  box.ninja('uninstall');
  expect(listing()).toEqual(['usr/x/mine']);
});

test("scripts get Meson's environment, and the first that fails gives the exit status", () => {
  const { box, dest, install } = setUp({
    'show.sh':
      '#!/bin/sh\necho "$1 $PWD $DESTDIR $MESON_INSTALL_DESTDIR_PREFIX $MESON_INSTALL_QUIET$MESON_INSTALL_DRY_RUN"',
    'meson.build': `project('p')
made = custom_target(output: 'made', command: ['touch', '@OUTPUT@'])
meson.add_install_script('show.sh', made, dry_run: true)
meson.add_install_script('show.sh', 'system', skip_if_destdir: true)
meson.add_install_script('sh', '-c', '$MESONINTROSPECT --projectinfo > info; exit 7')
meson.add_install_script('show.sh', 'never')`,
  });
  const shown = `made ${box.buildDir} ${dest} ${dest}/usr 1`;
  const dry = install('--dry-run');
  expect(dry).toMatchObject({ status: 0, stdout: expect.stringContaining(shown) });
  expect(box.read('build/made')).toBe('');

  const { status, stdout } = install('--quiet', '--no-rebuild');
  expect(status).toBe(7);
  expect(stdout.split('\n').filter((line) => line.includes(dest))).toEqual([shown]);
  expect(JSON.parse(box.read('build/info'))).toMatchObject({ descriptive_name: 'p' });
});

test('a licence from outside the project is installed beside the manifest', () => {
  const files = { '../TERMS': '', 'meson.build': "project('p', license: 'MIT', license_files: '../TERMS')" };
  const { install, listing } = setUp(files, '-Dlicensedir=legal');
  install();
  expect(listing()).toEqual(['usr/legal/TERMS', 'usr/legal/depmf.json']);
});
