import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { CLI, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const MAIN = 'int main(void) { return 0; }\n';
const IDLE = 'no work to do';

function printing(text: string) {
  return `#include <stdio.h>\nint main(void) { puts(${text}); return 0; }\n`;
}

test('a build tracks headers and build files, and then has nothing to do', () => {
  const sandbox = new Sandbox({
    'meson.build': "project('p', 'c')\nsubdir('app')\n",
    'app/meson.build': "executable('app', 'main.c', c_args: '-DSUFFIX=\"!\"')\n",
    'app/main.c': `#include "word.h"\n${printing('WORD SUFFIX')}`,
    'app/word.h': '#define WORD "one"\n',
  });
  const buildAndRun = () => (sandbox.ninja(), sandbox.must(['build/app/app']));
  sandbox.setup();
  expect(buildAndRun()).toBe('one!');
  expect(sandbox.ninja()).toContain(IDLE);

  sandbox.write({ 'app/word.h': '#define WORD "two"\n' });
  expect(buildAndRun()).toBe('two!');
  sandbox.write({ 'app/meson.build': "executable('app', 'main.c', c_args: '-DSUFFIX=\"?\"')\n" });
  expect(buildAndRun()).toBe('two?');
  expect(sandbox.ninja()).toContain(IDLE);

  sandbox.write({ 'meson.build': "project('p', 'c')\n" });
  fs.removeSync(join(sandbox.sourceDir, 'app'));
  expect(sandbox.ninja()).toContain('Regenerating');
  expect(sandbox.ninja()).not.toContain('Regenerating');
});

test('a setup by hand leaves Ninja nothing to configure, even with a build file dated in the future', () => {
  const sandbox = new Sandbox({ 'meson.build': "project('p')\n" });
  sandbox.setup();
  sandbox.write({ 'meson.build': "project('q')\n" });
  expect(sandbox.ninja()).toContain('Regenerating');
  sandbox.write({ 'meson.build': "project('q')\n" });
  sandbox.setup(['--reconfigure']);
  expect(sandbox.ninja()).toContain(IDLE);

  fs.utimesSync(join(sandbox.sourceDir, 'meson.build'), new Date(), Date.now() / 1000 + 3600);
  expect(sandbox.ninja().match(/Regenerating|in the future/g)).toEqual(['Regenerating', 'in the future']);
  expect(sandbox.ninja()).toContain(IDLE);
});

test('the output of a rule that is gone is removed, unless setup now makes it', () => {
  const rule = (name: string) =>
    `custom_target(output: '${name}', command: ['touch', '@OUTPUT@'], build_by_default: true)\n`;
  const sandbox = new Sandbox({ 'meson.build': `project('p')\n${['gone.h', 'moved.h', 'same.h'].map(rule).join('')}` });
  const headers = () => fs.readdirSync(sandbox.buildDir).filter((name) => name.endsWith('.h'));
  sandbox.setup();
  sandbox.ninja();
  sandbox.write({
    'meson.build': `project('p')\n${rule('same.h')}configure_file(output: 'moved.h', configuration: {})\n`,
  });
  expect(sandbox.ninja()).not.toContain('Generating');
  expect(headers()).toEqual(['moved.h', 'same.h']);
  sandbox.setup(['--reconfigure']);
  expect(headers()).toEqual(['moved.h', 'same.h']);
});

test('the folder that a generator makes is rebuilt, installed and cleaned as one', () => {
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'c')
      pages = generator(find_program('pages.sh'), arguments: ['@INPUT@', '@OUTPUT@'], output: 'gen/@BASENAME@/')
      executable('app', 'main.c', pages.process('word.txt', install: true, install_dir: '/doc'))`,
    'pages.sh': '#!/bin/sh\nword=$(cat "$1")\necho "#define WORD \\"$word\\"" > "$2/word.h"\ntouch "$2/$word"\n',
    'word.txt': 'one',
    'main.c': `#include "gen/word/word.h"\n${printing('WORD')}`,
  });
  sandbox.setup();
  sandbox.ninja();
  sandbox.write({ 'word.txt': 'two' });
  sandbox.ninja();
  expect(sandbox.must(['build/app'])).toBe('two');
  expect(sandbox.kaon(['install', '-C', 'build', '--destdir', join(sandbox.root, 'stage')]).status).toBe(0);
  expect(fs.readdirSync(join(sandbox.root, 'stage/doc/gen/word'))).toEqual(['two', 'word.h']);
  sandbox.ninja('clean');
  expect(fs.readdirSync(join(sandbox.buildDir, 'app.p/gen'))).toEqual([]);
});

test('the same input gives the same bytes', () => {
  const sandbox = new Sandbox({
    'meson.build': "project('p', 'c')\nexecutable('a', 'a.c', link_with: library('b', 'a.c'), install: true)\n",
    'a.c': MAIN,
  });
  const written = () => {
    fs.removeSync(sandbox.buildDir);
    sandbox.setup();
    return ['build.ninja', 'compile_commands.json', 'meson-info/intro-targets.json'].map((name) =>
      sandbox.read(`build/${name}`),
    );
  };
  expect(written()).toEqual(written());
});

test('a change inside a shared library does not link its users again, but a new symbol does', () => {
  const sandbox = new Sandbox({
    'meson.build':
      "project('p', 'c')\nexecutable('app', 'main.c', link_with: shared_library('l', 'l.c', version: '1.2.3'))\n",
    'main.c': 'int f(void);\nint main(void) { return f(); }\n',
    'l.c': 'int f(void) { return 1; }\n',
  });
  sandbox.setup();
  sandbox.ninja();
  sandbox.write({ 'l.c': 'int f(void) { volatile int zero = 0; return zero; }\n' });
  expect(sandbox.ninja()).not.toContain('Linking target app');
  sandbox.must(['build/app']);
  sandbox.write({ 'l.c': 'int f(void) { return 0; }\nint g(void) { return 0; }\n' });
  expect(sandbox.ninja()).toContain('Linking target app');

  sandbox.ninja('clean');
  expect(fs.readdirSync(sandbox.buildDir).filter((name) => /^(app|libl\.so[.\d]*)$/.test(name))).toEqual([]);
});

test('spaces, accents and punctuation in paths and arguments stay text', () => {
  const folder = "sö urce $x:y#z'";
  const sandbox = new Sandbox({
    'my tööls/c c': '#!/bin/sh\nexec cc "$@"\n',
    [`${folder}/meson.build`]: `project('p', 'c')
lib = shared_library('a lib', 'l ï b.c')
executable('a|pp $1', 'ma:in.c', link_with: lib, c_args: '-DTEXT="$HOME \`id\` \\'#;\\' é"')\n`,
    [`${folder}/l ï b.c`]: 'int f(void) { return 0; }\n',
    [`${folder}/ma:in.c`]: printing('TEXT'),
  });
  const kaon = [process.execPath, CLI];
  sandbox.must([...kaon, 'setup', 'bü ild', `src/${folder}`], {
    env: { CC: `'${join(sandbox.sourceDir, 'my tööls/c c')}'` },
  });
  sandbox.must([...kaon, 'compile', '-C', 'bü ild']);
  expect(sandbox.must(['bü ild/a|pp $1'])).toBe("$HOME `id` '#;' é");

  const [, entry] = JSON.parse(sandbox.read('bü ild/compile_commands.json'));
  fs.removeSync(join(entry.directory, entry.output));
  sandbox.must(['sh', '-c', entry.command], { cwd: entry.directory });
  expect(fs.existsSync(join(entry.directory, entry.output))).toBe(true);
});

test('commands longer than the system allows still run', () => {
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'c')
words = []
foreach i : range(6000)
  words += f'--defsym=a_rather_long_name_@i@=@i@'
endforeach
executable('app', 'main.c', link_args: '-Wl,' + ','.join(words.slice(0, 1500)))
custom_target(output: 'count', command: ['sh', '-c', 'echo $#', 'sh', words], capture: true, build_by_default: true)\n`,
    'main.c': MAIN,
  });
  sandbox.setup();
  sandbox.ninja();
  sandbox.must(['build/app']);
  expect(sandbox.read('build/count')).toBe('6000\n');
  expect(sandbox.read('build/build.ninja')).toContain('@app.rsp');
});

test('Clang builds C and C++ with a precompiled header', (context) => {
  needsTools(context, 'clang', 'clang++');
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'c', 'cpp', default_options: ['cpp_std=c++17', 'werror=true'])
assert(meson.get_compiler('cpp').get_id() == 'clang')
executable('app', 'main.cpp', link_with: static_library('l', 'l.c'), cpp_pch: 'pch/all.hpp')\n`,
    'pch/all.hpp': '#include <cstdio>\nextern "C" const char *word();\n',
    'main.cpp': 'int main() { std::puts(word()); }\n',
    'l.c': 'const char *word(void) { return "clang"; }\n',
  });
  sandbox.setup([], { env: { CC: 'clang', CXX: 'clang++' } });
  sandbox.ninja();
  expect(sandbox.must(['build/app'])).toBe('clang');
});

test.for([
  ['-Db_lto=true', '-Dbuildtype=release'],
  ['-Db_sanitize=address,undefined', '-Db_coverage=true'],
])('a static library links under %s', (options) => {
  const sandbox = new Sandbox({
    'meson.build': "project('p', 'c')\nexecutable('app', 'main.c', link_with: static_library('l', 'l.c'))\n",
    'main.c': `const char *word(void);\n${printing('word()')}`,
    'l.c': 'const char *word(void) { return "linked"; }\n',
  });
  sandbox.setup(options);
  sandbox.ninja();
  expect(sandbox.must(['build/app'], { env: { ASAN_OPTIONS: 'detect_leaks=0' } })).toBe('linked');
});

test('the compiles of a target share a rule, but for a file whose name Ninja would quote', () => {
  const sandbox = new Sandbox({
    'meson.build': "project('p', 'c')\nexecutable('app', 'main.c', 'a b.c', 'c.c', c_args: '-DWORD=\"$out\"')\n",
    'main.c': printing('WORD'),
    'a b.c': 'int b;\n',
    'c.c': 'int c;\n',
  });
  sandbox.setup();
  expect(sandbox.read('build/build.ninja').match(/(?<=\.o: )\w+/g)).toEqual(['compile0', 'compile', 'compile0']);
  const listed = JSON.parse(sandbox.read('build/compile_commands.json')) as { command: string }[];
  const commands = sandbox.ninja('-t', 'commands', 'app').split('\n');
  expect(commands).toEqual(expect.arrayContaining(listed.map(({ command }) => command)));
  sandbox.ninja();
  expect(sandbox.must(['build/app'])).toBe('$out');
});
