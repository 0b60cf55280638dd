import { join } from 'node:path';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { REPOSITORY, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const MAIN = 'int main(void) { return 0; }\n';

function project(body = '', files: Record<string, string> = {}) {
  return new Sandbox({
    'meson.build': `project('p', 'c')\ncc = meson.get_compiler('c')\n${body}\n`,
    'main.c': MAIN,
    ...files,
  });
}

function failure(sandbox: Sandbox, args: string[] = [], env: Record<string, string> = {}) {
  const { status, output } = sandbox.kaon(['setup', 'build', 'src', ...args], { env });
  expect(status, output).toBe(1);
  expect(output).not.toMatch(/\n\s+at /);
  return output;
}

function copyOfCase(name: string) {
  const sandbox = new Sandbox();
  fs.copySync(join(REPOSITORY, 'test cases/compilers', name), sandbox.sourceDir);
  return sandbox;
}

describe('a compiler that cannot be used', () => {
  test.each([
    [{ CC: 'no-such-cc' }, "meson.build:1:0: ERROR: the C compiler 'no-such-cc' was not found"],
    [{ CC: 'true' }, 'is not one that kaon supports'],
    [{ CFLAGS: '-fno-such-flag' }, /cannot build a program[^]*-fno-such-flag/],
    [{ CC_LD: 'no-such-ld' }, /cannot build a program[^]*no-such-ld/],
  ])('%j', (env, expected) => {
    expect(failure(project(), [], env)).toMatch(expected);
  });

  test('is not found when it is optional', () => {
    const sandbox = project("message(add_languages('cpp', 'fortran', required: false))");
    expect(sandbox.setup([], { env: { CXX: 'false' } })).toContain('Message: false');
  });

  test('an unknown sanitizer is refused at the target', () => {
    const output = failure(project("executable('e', 'main.c')"), ['-Db_sanitize=nonsense']);
    expect(output).toMatch(/meson.build:3:0: ERROR: .* -fsanitize=nonsense/);
  });
});

test('a compiler may have spaces and accents in its path', () => {
  const sandbox = project("assert(cc.has_function('puts'))\nexecutable('e', 'main.c')", {
    'my tööls/my cc': '#!/bin/sh\nexec cc "$@"\n',
  });
  sandbox.setup([], { env: { CC: join(sandbox.sourceDir, 'my tööls/my cc') } });
  sandbox.ninja();
  sandbox.must([join(sandbox.buildDir, 'e')]);
});

test('a launcher runs compiles, but not checks or links', () => {
  const sandbox = project("assert(cc.has_header('stdio.h'))\nexecutable('e', 'main.c')", {
    'bin/sccache': '#!/bin/sh\necho "$@" >> "$0.log"\nexec "$@"\n',
  });
  sandbox.setup([], { env: { CC: undefined, PATH: `${sandbox.sourceDir}/bin:${process.env['PATH']}` } });
  sandbox.ninja();
  expect(sandbox.read('src/bin/sccache.log')).toMatch(/^cc .* -c \S*main.c\n$/);
});

test.for(['gold', 'lld', 'mold'])('CC_LD=%s', (linker, context) => {
  needsTools(context, 'gcc', `ld.${linker}`);
  const sandbox = project(`assert(cc.get_linker_id() == 'ld.${linker}')\nexecutable('e', 'main.c')`);
  sandbox.setup([], { env: { CC: 'gcc', CC_LD: linker } });
  sandbox.ninja();
  expect(sandbox.read('build/e').toLowerCase()).toContain(linker);
});

test.for(['1 checks', '2 integers'])('Clang passes "%s"', (name, context) => {
  needsTools(context, 'clang', 'clang++');
  expect(copyOfCase(name).setup([], { env: { CC: 'clang', CXX: 'clang++' } })).toContain('(clang ');
});

test('yasm assembles, and its includes are tracked', (context) => {
  needsTools(context, 'yasm');
  if (process.arch !== 'x64') context.skip('needs x86_64');
  const sandbox = copyOfCase('5 assembly');
  sandbox.setup([], { env: { NASM: 'yasm' } });
  sandbox.ninja();
  expect(sandbox.run([join(sandbox.buildDir, 'main')]).status).toBe(0);
  sandbox.write({ 'double.inc': '%define DOUBLE(n) (3 * n)\n' });
  sandbox.ninja();
  expect(sandbox.run([join(sandbox.buildDir, 'main')]).status).toBe(1);
});

describe('a cross build', () => {
  const WRAPPER = "exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu']";
  const CROSS = ['--cross-file', 'src/cross.ini'];
  const crossFile = (binaries = '') => ({
    'cross.ini': `[binaries]
c = 'aarch64-linux-gnu-gcc'
cpp = 'aarch64-linux-gnu-g++'
${binaries}
[properties]
needs_exe_wrapper = true
has_function_made_up = true
[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'armv8'
endian = 'little'
`,
  });

  test('for a machine like this one may leave the compiler unnamed, but not for another', () => {
    const { 'cross.ini': text } = crossFile();
    const other = text.replace(/^c = .*\n/m, '').replace('armv8', 'other');
    expect(project('', { 'cross.ini': '[properties]\n' }).setup(CROSS)).toContain('C compiler for the host machine');
    expect(failure(project('', { 'cross.ini': other }), CROSS)).toContain('the cross file names no C compiler');
  });

  test('computes integers without running anything', (context) => {
    needsTools(context, 'aarch64-linux-gnu-g++');
    const sandbox = copyOfCase('2 integers');
    sandbox.write(crossFile());
    expect(sandbox.setup(CROSS)).toContain('aarch64-linux-gnu-g++');
  });

  test('runs programs under the wrapper, and needs no compiler for the build machine', (context) => {
    needsTools(context, 'aarch64-linux-gnu-gcc', 'qemu-aarch64');
    const body = "message(cc.run('int main(void) { return (char) -1 > 0; }').returncode(), cc.has_function('made_up'))";
    const output = project(body, crossFile(WRAPPER)).setup(CROSS, { env: { CC_FOR_BUILD: 'no-such-cc' } });
    expect(output).toContain('Message: 1 true');
  });

  test("finds the build machine's compiler when a target needs it", (context) => {
    needsTools(context, 'aarch64-linux-gnu-gcc');
    const sandbox = project("executable('tool', 'main.c', native: true)", crossFile());
    sandbox.setup(CROSS);
    sandbox.ninja();
    sandbox.must([join(sandbox.buildDir, 'tool')]);
  });

  test.for([
    ["cc.run('int main(void) { return 0; }')", 'exe_wrapper'],
    ["cc.compute_int('5', low: 0, high: 4)", 'not from 0 to 4'],
    ["cc.compute_int('f()', prefix: 'int f(void);')", 'not a constant'],
    ["add_languages('nasm')", /nasm/i],
  ] as const)('refuses %s', ([body, expected], context) => {
    needsTools(context, 'aarch64-linux-gnu-gcc');
    expect(failure(project(body, crossFile()), CROSS).split('ERROR')[1]).toMatch(expected);
  });
});
