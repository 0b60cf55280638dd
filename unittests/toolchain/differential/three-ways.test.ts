// KAON_RANDOM_CHECKS sets how many random projects run, KAON_CASES which of Meson's cases (a regular expression), and
// KAON_PROJECTS adds folders of your own, as JSON: [{ "sourceDir": "…", "options": { … } }].

import { join } from 'node:path';
import fc from 'fast-check';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { REPOSITORY, Sandbox } from '../../support/sandbox.js';
import { needs, needsTools } from '../../support/tools.js';
import { randomProject, TRAPS } from './random-checks.js';
import { expectSameThreeWays, type Project } from './three-ways.js';

const { KAON_RANDOM_CHECKS = '4', KAON_CASES = '^common/(3[0-9]|103|104|132) ', KAON_PROJECTS = '[]' } = process.env;
const MESON_CASES = join(REPOSITORY, '.cache/meson-1.12.0/test cases');
const COMPILERS = [
  { CC: 'gcc', CXX: 'g++' },
  { CC: 'clang', CXX: 'clang++' },
];
const FLAGS = ['', '', '-Werror=vla', '', '-Wformat -Werror=format-security -O2', '-Wall -Werror'];

function answersOf(build: string, files = {}, env: Project['env'] = COMPILERS[0]) {
  const head = "project('p', 'c')\ncc = meson.get_compiler('c')\nbase = ['-I' + meson.current_source_dir() / 'inc']\n";
  const { root, sourceDir } = new Sandbox({ ...TRAPS, ...files, 'meson.build': head + build });
  const result = expectSameThreeWays(root, { sourceDir, env });
  expect(result.succeeded, result.printed?.join('\n')).toBe(true);
  const events = result.printed!.map((line) => JSON.parse(line));
  return { ...result, messages: events.filter(({ kind }) => kind === 'message').map(({ text }) => text) };
}

function each(items: string, call: string) {
  return `found = []\nforeach x : '${items}'.split()\n  if ${call}\n    found += x\n  endif\nendforeach\nmessage(' '.join(found))\n`;
}

describe.for(COMPILERS)('with $CC, checks keep their lone answers', (env) => {
  test('headers that need each other', (context) => {
    needsTools(context, env.CC);
    const names = 'first.h second.h broken.h none.h';
    const build = each(names, 'cc.has_header(x, args: base)') + each(names, 'cc.check_header(x, args: base)');
    const { messages, batched } = answersOf(build, {}, env);
    expect(messages).toEqual(['first.h second.h broken.h', 'first.h']);
    expect(batched).toBeGreaterThanOrEqual(4);
  });

  test('functions that are macros, stubs or builtins, or never return', (context) => {
    needsTools(context, env.CC);
    const declared = 'abort declared_only only_macro renamed relabelled mislabelled alloca getenv';
    const { messages, batched } = answersOf(
      each('abort exit kqueue gtty getpid alloca pledge', 'cc.has_function(x)') +
        each(declared, "cc.has_function(x, prefix: '#include <macros.h>', args: base)"),
      {},
      env,
    );
    expect(messages).toEqual(['abort exit getpid alloca', 'abort renamed relabelled alloca getenv']);
    expect(batched).toBeGreaterThanOrEqual(7);
  });
});

test('a flag that is valid only beside another is refused', () => {
  const flags = '-Wformat -Wall -Werror=format-security -fsanitize=address -fsanitize=pointer-compare -Wnone -Wno-none';
  const { messages, batched } = answersOf(each(flags, 'cc.has_argument(x)'));
  expect(messages).toEqual(['-Wformat -Wall -fsanitize=address']);
  expect(batched).toBe(2);
});

test('turning a warning off is refused where an earlier argument needs it', () => {
  const build = each('-Wshadow -Wno-format -Wno-larger-than-100 -Wvla', 'cc.has_argument(x)');
  const { messages, batched } = answersOf(build, {}, { CC: 'gcc', CFLAGS: '-Wformat -Werror=format-security' });
  expect(messages).toEqual(['-Wshadow -Wvla']);
  expect(batched).toBe(2);
});

test("the arguments in the compiler's command count as any others", () => {
  const build = each('local_one local_two', "cc.has_header_symbol('macros.h', x, args: base)");
  expect(answersOf(build, {}, { CC: 'gcc -Werror=unused-function' }).messages).toEqual(['']);
});

test('a wrapper script that adds arguments gets no batch', () => {
  const { sourceDir } = new Sandbox({ strict: '#!/bin/sh\nexec gcc -Werror "$@"\n' });
  const build = each('-Wformat -Wformat-security', 'cc.has_argument(x)');
  const { messages, batched } = answersOf(build, {}, { CC: join(sourceDir, 'strict') });
  expect([messages, batched]).toEqual([['-Wformat'], 0]);
});

test('a builtin that a header turns on is found', (context) => {
  needs(context, 'an x86-64 processor', process.arch === 'x64');
  const names = '__builtin_none __builtin_ia32_pdep_si __builtin_ia32_pext_si __builtin_ia32_lzcnt_u32';
  const build = each(names, "cc.has_function(x, prefix: '#include <x86gprintrin.h>')");
  expect(answersOf(build).messages).toEqual([names.replace('__builtin_none ', '')]);
});

test('a function of an archive that links only beside another is not found', () => {
  const build = `
    dir = meson.current_build_dir()
    foreach name : ['early', 'late']
      run_command('cc', '-c', name + '.c', '-o', dir / name + '.o', check: true)
      run_command('ar', 'rcs', dir / name + '.a', dir / name + '.o', check: true)
    endforeach
    ${each('early late', "cc.has_function(x, args: '-Wl,@0@/early.a,@0@/late.a,-O1'.format(dir))")}`;
  const files = {
    'early.c': 'int early(void) { return 0; }',
    'late.c': 'int early(void); int late(void) { return early(); }',
  };
  expect(answersOf(build, files).messages).toEqual(['early']);
});

test.for([
  "configure_file(output: 'made.h', configuration: {})",
  "run_command('write.sh', dir / 'made.h', '', check: true)",
  `cc.run('#include <stdio.h>\\nint main(void) { return !fopen("@0@/made.h", "w"); }'.format(dir))`,
  "subproject('maker')",
  "dependency('maker', fallback: 'maker', required: false)",
])('a guess is dropped when %s may change its answer', (write) => {
  // The scout cannot tell the size, so it passes the branch by, and starts the check before the header is there.
  const build = `
    dir = meson.current_build_dir()
    if cc.sizeof('int') > 0
      ${write}
    endif
    message(cc.has_header('made.h', args: '-I' + dir), cc.check_header('made.h', args: '-I' + dir))`;
  const maker = "project('maker')\nrun_command('touch', meson.global_build_root() / 'made.h', check: true)";
  expect(answersOf(build, { 'subprojects/maker/meson.build': maker }).messages).toEqual(['true true']);
});

test('a check that was started but never waited for does not outlive a write', () => {
  const build = `
    here = '-I' + meson.current_build_dir()
    cc.find_library('m', has_headers: ['none.h', 'made.h'], header_args: here, required: false)
    configure_file(output: 'made.h', configuration: {})
    message(cc.has_header('made.h', args: here))`;
  expect(answersOf(build).messages).toEqual(['true']);
});

test('a guess is dropped when a folder is made on the way to another', () => {
  const build = `
    args = ['-Werror=missing-include-dirs', '-I' + meson.current_build_dir() / 'outer']
    if cc.sizeof('int') > 0
      subdir('outer/inner')
    endif
    message(cc.compiles('int x;', args: args))`;
  expect(answersOf(build, { 'outer/inner/meson.build': '' }).messages).toEqual(['true']);
});

test('a value that doubles on a wrong path is given up', () => {
  const build = `
    if cc.check_header('none.h')
      list = ['x']
      dict = {}
      foreach round : range(60)
        list = [list, list]
        dict = {'a': dict, 'b': dict}
      endforeach
      cc.has_header('x.h', args: list)
      same = dict == dict + {}
    endif
    message('done')`;
  expect(answersOf(build).messages).toEqual(['done']);
});

test('the scout sees the targets that have been declared', () => {
  const build = `
    lib = static_library('lib', 'lib.c')
    cc.has_header('stdio.h')
    headers = declare_dependency(link_whole: lib, compile_args: base).partial_dependency(compile_args: true)
    ${each('first.h second.h none.h', 'cc.has_header(x, dependencies: headers)')}`;
  const { messages, batched } = answersOf(build, { 'lib.c': 'int lib;' });
  expect(messages).toEqual(['first.h second.h']);
  expect(batched).toBe(3);
});

test('looking ahead changes no value, and prints and runs nothing', () => {
  const build = `
    conf = configuration_data()
    held = [configuration_data()]
    list = [1]
    if cc.check_header('none.h')
      conf.set('WRONG', 1)
      held[0].set('WRONG', 1)
      foreach one : held
        one.set('WRONG', 1)
      endforeach
      list += 2
      warning('wrong')
      add_languages('cpp')
      dependency('threads')
      cc.find_library('m')
      subdir('absent')
      run_command('write.sh', meson.current_build_dir() / 'wrong', '', check: true)
    endif
    message(conf.keys(), held[0].keys(), list)`;
  const { messages, files } = answersOf(build);
  expect(messages).toEqual(['[] [] [1]']);
  expect(files).not.toHaveProperty('wrong');
});

test.for(Array.from({ length: Number(KAON_RANDOM_CHECKS) }, (_, seed) => seed))('random checks %i', (seed, context) => {
  needsTools(context, 'gcc', 'clang');
  const [build] = fc.sample(randomProject, { seed, numRuns: 1, unbiased: true });
  const { root, sourceDir } = new Sandbox({ ...TRAPS, 'meson.build': build! });
  const flags = FLAGS[(seed >> 1) % FLAGS.length]!;
  const { printed, succeeded } = expectSameThreeWays(root, {
    sourceDir,
    env: { ...COMPILERS[seed % 2], CFLAGS: flags, CXXFLAGS: flags },
  });
  expect(succeeded, printed?.at(-1)).toBe(true);
});

describe("Meson's cases", () => {
  const suites = ['common', 'native', 'failing', 'warning', 'keyval', 'linuxlike', 'python', 'rust'];
  const names = suites
    .filter((suite) => fs.existsSync(join(MESON_CASES, suite)))
    .flatMap((suite) => fs.readdirSync(join(MESON_CASES, suite)).map((name) => `${suite}/${name}`))
    .filter((name) => new RegExp(KAON_CASES).test(name));

  test('are there', (context) => {
    needs(context, "Meson's sources (npm run oracles)", fs.existsSync(MESON_CASES));
    expect(names).not.toEqual([]);
  });

  test.for(names)('%s', (name) => {
    const { root, sourceDir } = new Sandbox();
    fs.copySync(join(MESON_CASES, name), sourceDir);
    // A first setup unpacks wraps into the source folder, and says so.
    if (fs.existsSync(join(sourceDir, 'subprojects')))
      new Sandbox().kaon(['setup', 'build', sourceDir, '--wrap-mode=nodownload']);
    expectSameThreeWays(root, { sourceDir, options: { wrap_mode: 'nodownload' } });
  });
});

test.for(JSON.parse(KAON_PROJECTS) as Project[])('$sourceDir', { timeout: 900_000 }, (project) => {
  expect(expectSameThreeWays(new Sandbox().root, project).succeeded).toBe(true);
});
