import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needs, needsTools } from '../support/tools.js';

const MAIN = 'int main(void) { return 0; }\n';

describe('compile', () => {
  test('takes targets by name, folder, suffix and type', () => {
    const box = new Sandbox({
      'meson.build': `project('p', 'c')
        executable('tool', 'main.c')
        executable('tool', 'main.c', name_suffix: 'bin')
        subdir('sub')`,
      'sub/meson.build': `both_libraries('core', '../main.c')
        run_target('greet', command: ['echo', 'hello'])`,
      'main.c': MAIN,
    });
    box.setup();
    const compile = (...args: string[]) => box.kaon(['compile', '-C', 'build', ...args]);
    const linked = (...args: string[]) =>
      compile('--ninja-args=-n', ...args)
        .stdout.match(/(?<=Linking .*)\S+$/gm)
        ?.sort();
    expect(linked('./tool')).toEqual(['tool']);
    expect(linked('tool.bin', 'sub/core:static_library')).toEqual(['sub/libcore.a', 'tool.bin']);
    expect(compile('greet').stdout).toContain('hello');
    expect(compile('core')).toMatchObject({ status: 1, stdout: expect.stringContaining('./sub/core:shared_library') });
    expect(compile('./core:static_library').stdout).toContain('there is no target');
    expect(compile('core:dll').stdout).toContain("'dll' is not a type of target");

    expect(compile('-v', '-j1', 'tool').stdout).toContain('-o tool');
    expect(compile('--clean').status).toBe(0);
    expect(fs.existsSync(join(box.buildDir, 'tool'))).toBe(false);
  });

  test('refuses a folder that was copied, is damaged or was never set up', () => {
    const box = new Sandbox({ 'meson.build': "project('p')" });
    box.setup();
    const refusal = (text: string) => ({ status: 1, stdout: expect.stringContaining(text) });
    const compile = (dir: string) => box.kaon(['compile', '-C', dir]);
    fs.copySync(box.buildDir, `${box.buildDir}-copy`);
    expect(compile('build-copy')).toMatchObject(refusal('has been moved or copied'));
    const graph = join(box.buildDir, 'meson-private/kaon-graph.json');
    fs.truncateSync(graph, fs.statSync(graph).size - 10);
    expect(compile('build')).toMatchObject(refusal('has a damaged meson-private/kaon-graph.json'));
    expect(compile('.')).toMatchObject(refusal('is not a build folder'));
  });

  test('gives Rust one job for each processor, unless a number or a jobserver says otherwise', (context) => {
    needsTools(context, 'rustc');
    const box = new Sandbox({
      'meson.build': "project('p', 'rust')\nexecutable('app', 'main.rs')",
      'main.rs': 'fn main() {}',
      'my-ninja': '#!/bin/sh\necho "mine $*"',
    });
    box.setup();
    const compile = (args: string[], MAKEFLAGS = '') =>
      box.kaon(['compile', ...args], { cwd: 'build', env: { NINJA: `${box.sourceDir}/my-ninja`, MAKEFLAGS } }).stdout;
    expect(compile([])).toBe(`mine -j ${availableParallelism()}`);
    expect(compile(['-j77'])).toBe('mine -j 77');
    expect(compile([], '--jobserver-auth=fifo:jobs')).toBe('mine ');
  });

  test('uses the Ninja that NINJA names, and the packaged one when the system has none', (context) => {
    const box = new Sandbox({ 'meson.build': "project('p')", 'my-ninja': '#!/bin/sh\necho "mine $*"; exit 3' });
    box.setup();
    const compile = (env: Record<string, string>) => box.kaon(['compile', '-j2', '-l1.5'], { cwd: 'build', env });
    expect(compile({ NINJA: `${box.sourceDir}/my-ninja` })).toMatchObject({ status: 3, stdout: 'mine -j 2 -l 1.5' });
    expect(compile({ NINJA: 'absent' }).stdout).toContain("NINJA names 'absent'");
    needs(context, 'ninja-runtime', fs.existsSync('node_modules/ninja-runtime'));
    expect(compile({ NINJA: '', PATH: box.sourceDir }).stdout).toContain('no work to do');
  });
});

test('devenv runs what is built as if it were installed', (context) => {
  needsTools(context, 'bash');
  const box = new Sandbox({
    'meson.build': `project('my app', 'c')
      executable('my-app', 'main.c', install: true)
      shared_library('core', 'main.c', install: true)
      install_data('libcore.so-gdb.py', install_dir: 'share/gdb/auto-load')
      install_data('complete', install_dir: 'share/bash-completion/completions')
      meson.add_devenv({'ODD': '$a "b" \`c\`'})
      meson.add_devenv({'XDG_DATA_DIRS': '/own'}, method: 'prepend')`,
    'main.c': MAIN,
    'libcore.so-gdb.py': '# printers',
    complete: 'echo completion is loaded',
  });
  box.setup();
  box.ninja();
  const env = { XDG_DATA_DIRS: '', LD_LIBRARY_PATH: '/old', SHELL: 'bash', HOME: box.root };
  const devenv = (...args: string[]) => box.kaon(['devenv', '-C', 'build', ...args], { env });
  expect(devenv('my-app').status).toBe(0);
  expect(devenv('-w', 'src', 'sh', '-c', 'echo "$PWD $LD_LIBRARY_PATH $XDG_DATA_DIRS"; exit 5')).toMatchObject({
    status: 5,
    stdout: `${box.sourceDir} ${box.buildDir}:/old /own:/usr/local/share:/usr/share`,
  });
  expect(devenv('absent')).toMatchObject({ status: 1, stdout: expect.stringContaining("cannot run 'absent'") });
  const autoLoadDir = box.read('build/.gdbinit').trim().split(' ').at(-1);
  expect(box.read(`${autoLoadDir}${box.buildDir}/libcore.so-gdb.py`)).toBe('# printers');

  devenv('--dump', 'env.sh');
  const sourced = box.must(['sh', '-c', '. ./env.sh; printenv ODD LD_LIBRARY_PATH MESON_PROJECT_NAME'], { env });
  expect(sourced).toBe(`$a "b" \`c\`\n${box.buildDir}:/old\nmy app`);
  expect(devenv('--dump', '--dump-format=vscode').stdout).toContain(`LD_LIBRARY_PATH="${box.buildDir}"\n`);

  devenv();
  const shell = box.run(['bash', '--rcfile', 'build/meson-private/devenv.bashrc', '-ic', 'echo "$PS1"'], { env });
  expect(shell.stdout).toMatch(/^completion is loaded\n\[\$MESON_PROJECT_NAME\] /);
});

describe('init', () => {
  test.each([
    ['c', 'library'],
    ['cpp', 'executable'],
  ])('writes a %s %s that builds and passes its test', (language, type) => {
    const box = new Sandbox();
    const made = box.kaon([
      'init',
      '-C',
      'src',
      '-n',
      "3d o'clock",
      '-e',
      'clock',
      '-l',
      language,
      '--type',
      type,
      '-d',
      'threads',
      '-b',
    ]);
    expect(made.status, made.output).toBe(0);
    expect(made.output).not.toMatch(/warning/i);
    expect(box.kaon(['test', '-C', 'src/build']).stdout).toContain('Ok:                1');
  });

  test('describes the sources that are there, and replaces nothing unasked', () => {
    const box = new Sandbox({ 'a.c': MAIN, 'b.cpp': '', 'meson.build': '# mine' });
    const init = (...args: string[]) => box.kaon(['init', '-C', 'src', ...args]);
    expect(init().stdout).toContain('not all in one language');
    expect(init('-l', 'vala').stdout).toContain("no template for the language 'vala'");
    expect(init('-l', 'c').stdout).toContain("'meson.build' already exists");
    expect(box.read('src/meson.build')).toBe('# mine');
    expect(init('-f', '--version', '2.0', 'a.c').status).toBe(0);
    expect(box.read('src/meson.build')).toMatch(/version: '2.0'.*\['a.c'\]/s);
  });
});
