import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { expect, test, vi } from 'vitest';
import { configure, NodeHost } from '../../../src/index.js';
import { needs, needsTools } from '../../support/tools.js';
import { CachedProject } from './support.js';

const which = (name: string) => execaSync('sh', ['-c', `command -v ${name}`]).stdout;

test.for(['bfd', 'gold', 'lld', 'mold'])(
  'with ld.%s, a library that is added, edited or removed is seen',
  (CC_LD, context) => {
    needsTools(context, `ld.${CC_LD}`);
    const env = { CC_LD };
    const args = "args = ['-L' + src / 'first', '-L' + src / 'second', '-lextra']";
    const box = new CachedProject(
      ["cc.has_function('one', args: args)", "cc.has_function('two', args: args)"],
      {},
      args,
    );
    box.expectAnswers('false false', { env });
    box.library('second/libextra.a', 'one');
    box.expectAnswers('true false', { env });
    box.library('second/libreal.so', 'two');
    box.write({ 'first/libextra.so': 'INPUT(-lreal)' });
    box.expectAnswers('false true', { env });
    box.library('second/libreal.so', 'one', 'two');
    expect(box.configure({ env }).answers).toBe('true true');
    box.remove('first/libextra.so');
    expect(box.configure({ env }).answers).toBe('true false');
  },
);

test('a version script, and a folder of LIBRARY_PATH that appears, are seen', () => {
  const box = new CachedProject(
    [
      "cc.has_link_argument('-Wl,--version-script=' + src / 'map')",
      "cc.find_library('extra', required: false).found()",
    ],
    { map: '{ global: *; };' },
  );
  const env = { LIBRARY_PATH: box.path('lib') };
  box.expectAnswers('true false', { env });
  box.write({ map: 'nonsense' });
  expect(box.configure({ env }).answers).toBe('false false');
  box.library('lib/libextra.so', 'one');
  expect(box.configure({ env }).answers).toBe('false true');
});

test('a replaced compiler is seen: behind a link, or earlier on PATH', (context) => {
  needsTools(context, 'gcc', 'clang');
  const box = new CachedProject(['cc.get_id()', "cc.has_argument('-Weverything')"]);
  const env = { PATH: `${box.path('bin')}:${process.env['PATH']}` };
  box.expectAnswers('gcc false');
  expect(box.configure({ env }).started).toEqual([]);
  box.link('bin/cc', which('clang'));
  box.expectAnswers('clang true', { env });
  box.expectAnswers('clang true', { env: { PATH: `:${env.PATH}` } });
  box.link('bin/cc', which('gcc'));
  box.expectAnswers('gcc false', { env });
});

test('a replaced assembler or linker is seen', () => {
  const box = new CachedProject([
    "cc.has_argument('-Wa,--noexecstack')",
    "cc.has_link_argument('-Wl,--as-needed,-O1')",
  ]);
  const env = { PATH: `${box.path('bin')}:${process.env['PATH']}` };
  const refusing = (tool: string, flag: string) =>
    `#!/bin/sh\ncase "$*" in *${flag}*) exit 1;; esac\nexec ${which(tool)} "$@"`;
  box.expectAnswers('true true', { env });
  box.write({ 'bin/as': refusing('as', 'noexecstack') });
  expect(box.configure({ env }).answers).toBe('false true');
  box.write({ 'bin/ld': refusing('ld', '-O1') });
  expect(box.configure({ env }).answers).toBe('false false');
});

test('the programs that an argument brings into play are seen', (context) => {
  needsTools(context, 'clang');
  const clang = fs.realpathSync(which('clang'));
  const plugin = join(clang, '../../lib/LLVMgold.so');
  needs(context, "Clang's plug-in for GNU ld", fs.existsSync(plugin));
  const box = new CachedProject(
    ["cc.has_link_argument('-flto')", "cc.has_multi_arguments('-B' + src / 'tools', '-fno-integrated-as')"],
    { 'tools/as': `#!/bin/sh\nexec ${which('as')} "$@"` },
  );
  fs.copySync(clang, box.path('llvm/bin/clang'));
  box.link('llvm/lib/LLVMgold.so', plugin);
  const env = { CC: box.path('llvm/bin/clang') };
  box.expectAnswers('true true', { env });
  box.remove('llvm/lib/LLVMgold.so');
  box.write({ 'tools/as': '#!/bin/sh\nexit 1' });
  expect(box.configure({ env }).answers).toBe('false false');
});

test('a wrapper script is seen with what it runs, reads and expands, even when it keeps a log', () => {
  const box = new CachedProject(["cc.get_define('VALUE')"], { flags: '-DVALUE=1' });
  const env = { CC: box.path('wrapper') };
  // It adds nothing when asked for its plan, so that only its text can give it away.
  const inner = (args: string) => `#!/bin/sh\ncase "$*" in *-E*) exec cc ${args} "$@";; esac\nexec cc "$@"`;
  box.write({
    wrapper: `#!/bin/sh\necho "$@" >> ${box.root}/log\nexec "$(dirname "$0")/inner" "$@"`,
    inner: inner(`$(cat ${box.path('flags')})`),
  });
  box.expectAnswers('1', { env });
  box.write({ flags: '-DVALUE=2' });
  box.expectAnswers('2', { env });
  box.write({ inner: inner('-DVALUE=$WANTED') });
  box.expectAnswers('3', { env: { ...env, WANTED: '3' } });
  box.expectAnswers('4', { env: { ...env, WANTED: '4' } });
  box.write({ wrapper: '#!/bin/sh\nexec cc -DVALUE=5 "$@"' });
  box.expectAnswers('5', { env });
});

test('with GCC, a setup whose answers are all stored starts no process', (context) => {
  needsTools(context, 'gcc', 'cmake', 'pkg-config');
  const box = new CachedProject(
    ["cc.has_function('printf')", "dependency('no-such-package', required: false).found()"],
    { 'sub/meson.build': '' },
    "subdir('sub')",
  );
  box.expectAnswers('true false', { env: { CC: 'gcc' } });
  const host = new NodeHost({ PATH: process.env['PATH'], XDG_CACHE_HOME: box.cacheDir, CC: 'gcc' });
  const [run, start] = [vi.spyOn(host, 'run'), vi.spyOn(host, 'start')];
  expect(box.configure({ host }).answers).toBe('true false');
  expect([...run.mock.calls, ...start.mock.calls]).toEqual([]);
});

test('while a lone check runs, its fallback is started too', (context) => {
  needs(context, 'two processors', availableParallelism() > 1);
  const waitsForFallback = `#!/bin/sh
    dir=$(dirname "$0")
    case "$*" in
      *-DFALLBACK*) touch "$dir/begun" ;;
      *-DFIRST*) until [ -e "$dir/begun" ]; do sleep 0.01; done ;;
    esac
    exec cc "$@"`;
  const checks = "cc.compiles('int x;', args: '-DFIRST') or cc.compiles('#error', args: '-DFALLBACK')";
  const box = new CachedProject([checks], { wrapper: waitsForFallback });
  expect(box.configure({ env: { CC: box.path('wrapper') } }).answers).toBe('true');
});

test('a package that is missing spoils no look-up that has been started', (context) => {
  needsTools(context, 'cmake', 'pkg-config');
  const box = new CachedProject([1, 2, 3, 4].map((n) => `dependency('no-such-${n}', required: false).found()`));
  const { answers, started } = box.configure();
  expect(answers).toBe('false false false false');
  expect(started.filter((command) => command.includes('no-such-'))).toHaveLength(4);
});

test.for([
  "cc.has_header('stdio.h', required: true)",
  "cc.has_function('printf', required: true)",
  "configure_file(output: 'a.h', configuration: {})",
  "error('a later fault')",
  "testcase expect_error('')\ncc.compiles('')\nendtestcase",
  "add_languages('cpp', required: false)\nrun_command('touch', meson.current_source_dir() / 'ran', check: true)",
  '',
])('a compiler that cannot link is reported at project(), though `%s` follows', (statement, context) => {
  needsTools(context, 'gcc');
  const box = new CachedProject([], {}, statement);
  fs.outputFileSync(box.path('tools/as'), '#!/bin/sh\nsleep 0.3\nexit 1', { mode: 0o755 });
  const host = new NodeHost({ PATH: process.env['PATH'], CC: 'gcc', COMPILER_PATH: box.path('tools') });
  const { diagnostics } = configure({ sourceDir: box.sourceDir, buildDir: box.buildDir, host });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
    { line: 1, message: "the C compiler 'gcc' cannot build a program" },
  ]);
  expect(fs.existsSync(join(box.sourceDir, 'ran'))).toBe(false);
});

test('an answer is stored with the folders as they were when it was given', () => {
  const check = "cc.compiles('int x;', args: ['-Werror=missing-include-dirs', '-I' + bld / 'sub'])";
  const box = new CachedProject([], { 'sub/meson.build': '' }, `message(${check})\nsubdir('sub')`);
  const { buildDir } = box;
  expect([box.configure({ buildDir }).answers, box.configure({ buildDir }).answers]).toEqual(['false', 'true']);
});

test('a compiler whose programs do not run is refused each time', () => {
  const box = new CachedProject([]);
  const options = { c_link_args: ['-Wl,--dynamic-linker=/no/such/loader'] };
  expect(box.configure({ options }).error).toContain('builds programs that do not run');
  expect(box.configure({ options }).error).toContain('builds programs that do not run');
});

test('an edited specs file is seen', (context) => {
  needsTools(context, 'gcc');
  const specs = (value: number) => `*cpp:\n+ %{E:-DVALUE=${value}}\n\n`;
  const box = new CachedProject(["cc.get_define('VALUE', args: '-specs=' + src / 'specs')"], { specs: specs(1) });
  box.expectAnswers('1', { env: { CC: 'gcc' } });
  box.write({ specs: specs(2) });
  box.expectAnswers('2', { env: { CC: 'gcc' } });
});

test.each([
  ['kill -KILL $$', 'it was killed'],
  ['cc "$@"; echo "cc1: error: No space left on device" >&2; exit 1', 'No space left on device'],
  ['echo "cc: fatal error: cannot execute cc1: vfork: Resource temporarily unavailable" >&2; exit 1', 'Resource'],
  ['echo "virtual memory exhausted: Cannot allocate memory" >&2; exit 1', 'Cannot allocate memory'],
  ['echo "cc1: out of memory allocating 64 bytes" >&2; exit 1', 'out of memory'],
  ['cc "$@"; echo "cc1: error: out of memory" >&2; exit 1', undefined],
  ['exit 1', undefined],
])('a compiler that fails by `%s` leaves nothing in the cache', (mishap, cause) => {
  // The name of the marker is hidden from the reader of scripts, as the state of a machine would be.
  const wrapper = `#!/bin/sh\ncase "$*" in *-DFRAGILE*) if [ -d "$0"-broken ]; then ${mishap}; fi;; esac\nexec cc "$@"`;
  const box = new CachedProject(["cc.compiles('int x;', args: '-DFRAGILE')"], { wrapper, 'wrapper-broken/x': '' });
  const env = { CC: box.path('wrapper') };
  expect(box.configure({ env })).toMatchObject(
    cause ? { error: expect.stringContaining(cause) } : { answers: 'false' },
  );
  box.remove('wrapper-broken');
  box.expectAnswers('true', { env });
});

test('a check that the machine fails once is tried again', () => {
  const wrapper = `#!/bin/sh\ncase "$*" in *-DFRAGILE*) mkdir "$0"-tried && kill -KILL $$;; esac\nexec cc "$@"`;
  const box = new CachedProject(["cc.compiles('int x;', args: '-DFRAGILE')"], { wrapper });
  expect(box.configure({ env: { CC: box.path('wrapper') } })).toMatchObject({ answers: 'true', error: undefined });
});

test('a pkg-config that is killed does not pass for a missing package', () => {
  const lookUp = "dependency('extra', method: 'pkg-config', required: false).found()";
  const box = new CachedProject([lookUp], { killed: '#!/bin/sh\nkill -KILL $$' });
  expect(box.configure({ env: { PKG_CONFIG: box.path('killed') } }).error).toContain('it was killed');
});

test("pkg-config's answers follow its files", (context) => {
  needsTools(context, 'pkg-config');
  const pc = (version: number, rest = '') => `Name: x\nDescription: x\nVersion: ${version}\n${rest}\n`;
  const box = new CachedProject(["dependency('extra', method: 'pkg-config', required: false).version()"]);
  const env = { PKG_CONFIG_PATH: `${box.path('first')}:${box.path('second')}` };
  box.expectAnswers('unknown', { env });
  box.write({ 'second/extra.pc': pc(1) });
  box.expectAnswers('1', { env });
  box.write({ 'first/extra.pc': pc(2, 'Requires: base >= 2'), 'second/base.pc': pc(1) });
  box.expectAnswers('unknown', { env });
  box.write({ 'second/base.pc': pc(2) });
  box.expectAnswers('2', { env });
});
