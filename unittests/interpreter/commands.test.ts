import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const IDLE = 'no work to do';

test('a folder is remade whole, and what reads it follows in the same build', () => {
  const box = new Sandbox({
    'meson.build': `project('p', 'c')
      tree = custom_target(input: 'names', output: 'gen/tree/', command: [find_program('make.sh'), '@INPUT@', '@OUTPUT@'])
      custom_target(input: tree, output: 'list', command: ['ls', '@INPUT@'], capture: true, build_always: true)
      executable('show', 'show.c', tree)`,
    'make.sh': `#!/bin/sh\nmkdir "$2/h"; read name < "$1"; touch "$2/$name"; echo "#define NAME \\"$name\\"" > "$2/h/name.h"`,
    'show.c': '#include <stdio.h>\n#include "gen/tree/h/name.h"\nint main(void) { puts(NAME); }\n',
    names: 'old\n',
  });
  box.setup();
  box.ninja();
  box.write({ names: 'new\n' });
  box.ninja();
  expect(box.read('build/list')).toBe('h\nnew\n');
  expect(box.must([join(box.buildDir, 'show')])).toBe('new');
  expect(box.ninja()).toContain(IDLE);
  box.ninja('clean');
  expect(fs.existsSync(join(box.buildDir, 'gen/tree'))).toBe(false);
});

test('depfiles, depend_files and the files of run_command are followed', () => {
  const box = new Sandbox({
    'meson.build': `project('p')
      join = generator(find_program('join.sh'), arguments: ['@CURRENT_SOURCE_DIR@', '@OUTPUT@', '@DEPFILE@'],
        output: '@BASENAME@.out', depfile: 'deps/@BASENAME@.d', depend_files: 'declared')
      early = run_command('cat', 'early', check: true).stdout()
      custom_target(input: join.process('seed'), output: 'all.txt', capture: true, build_by_default: true,
        command: ['sh', '-c', 'printf %s "$0"; cat "$1"', early, '@INPUT@'])`,
    'join.sh': '#!/bin/sh\ncat "$1/declared" "$1/listed" > "$2"; echo "$2: $1/listed" > "$3"',
    ...{ seed: '', early: '1', declared: '2', listed: '3' },
  });
  box.setup();
  box.ninja();
  for (const [name, text, expected] of [
    ['listed', 'c', '12c'],
    ['declared', 'b', '1bc'],
    ['early', 'a', 'abc'],
  ] as const) {
    box.write({ [name]: text });
    box.ninja();
    expect(box.read('build/all.txt')).toBe(expected);
  }
  expect(box.ninja()).toContain(IDLE);
});

test('a captured command that fails leaves the earlier output', () => {
  const box = new Sandbox({
    'meson.build': `project('p')
      custom_target(output: 'out', command: find_program('say.sh'), capture: true, build_by_default: true)`,
    'say.sh': '#!/bin/sh\necho whole',
  });
  box.setup();
  box.ninja();
  box.write({ 'say.sh': '#!/bin/sh\necho half; exit 1' });
  expect(box.kaon(['compile', '-C', 'build']).status).not.toBe(0);
  expect(box.read('build/out')).toBe('whole\n');
});

test('two rules for one path name both declarations', () => {
  const box = new Sandbox({
    'meson.build': `project('p')\ncustom_target(output: 'sub/x.h', command: 'true')\nsubdir('sub')`,
    'sub/meson.build': `\n\n\nconfigure_file(output: 'x.h', configuration: {})`,
  });
  const { status, output } = box.kaon(['setup', 'build', 'src']);
  expect(status).toBe(1);
  expect(output).toMatch(/sub\/meson.build:4:\d+: ERROR: two rules make 'sub\/x.h'[^]*meson.build:2/);
});

test.for([
  "custom_target(output: 'a/b', command: 'true')",
  "custom_target(output: 'a/', command: 'true')",
  "generator(sh, output: 'a/@BASENAME@', arguments: 'x')",
  "generator(sh, output: '@BASENAME@', arguments: 'x', depend_files: 'meson.build')",
  "generator(sh, output: '@BASENAME@', arguments: 'x').process('meson.build', install: true, install_dir: 'x')",
])('--portable refuses %s', (statement) => {
  const box = new Sandbox({ 'meson.build': `project('p')\nsh = find_program('sh')\n${statement}` });
  const { status, output } = box.kaon(['setup', 'build', 'src', '--portable']);
  expect(status).toBe(1);
  expect(output).toContain('works in kaon but not in Meson');
});

test('a run target runs each time, even when a folder has its name', () => {
  const box = new Sandbox({
    'meson.build': "project('p')\nsubdir('docs')",
    'docs/meson.build': `page = custom_target(output: 'page', command: ['echo', 'text'], capture: true)
      docs = run_target('docs', command: ['sh', '-c', 'echo "$MESON_SUBDIR $X $(cat "$0")" >> log', page], env: 'X=x')
      alias_target('everything', docs)`,
  });
  box.setup();
  box.ninja('docs');
  box.ninja('everything');
  expect(box.read('build/log')).toBe('docs x text\n'.repeat(2));
});

test('vcs_tag follows the repository, and rebuilds nothing while it stands', (context) => {
  needsTools(context, 'git');
  const box = new Sandbox({
    'meson.build': `project('p')
      tag = vcs_tag(input: 'v.in', output: 'v.h')
      custom_target(input: tag, output: 'copy', command: ['cp', '@INPUT@', '@OUTPUT@'], build_by_default: true)
      vcs_tag(input: 'v.in', output: 'none.h', command: 'absent-tool', fallback: 'a\\\\1&$x/', replace_string: '.*')`,
    'v.in': 'é @VCS_TAG@ @VCS_TAG@\n\n.* 100%',
  });
  const git = (...args: string[]) =>
    box.must(['git', '-c', 'user.name=n', '-c', 'user.email=n@example.com', ...args], { cwd: 'src' });
  git('init');
  git('commit', '--allow-empty', '-m', 'start');
  box.setup();
  box.ninja();
  expect(box.read('build/none.h')).toBe('é @VCS_TAG@ @VCS_TAG@\n\na\\1&$x/ 100%');
  expect(box.ninja()).not.toContain('Generating copy');
  git('tag', '-a', 'v1/2&', '-m', 'release');
  box.ninja();
  expect(box.read('build/copy')).toBe('é v1/2& v1/2&\n\n.* 100%');
});

test('a machine file and --force-fallback-for choose the program', () => {
  const box = new Sandbox({
    'meson.build': `project('p')\nmessage(run_command(find_program('tool'), check: true).stdout())`,
    tool: '#!/bin/sh\necho local',
    'native.ini': "[binaries]\ntool = ['echo', 'configured']",
    'subprojects/kit.wrap': '[wrap-file]\n[provide]\nprogram_names = tool',
    'subprojects/kit/meson.build': "project('kit')\nmeson.override_find_program('tool', files('kit.sh'))",
    'subprojects/kit/kit.sh': '#!/bin/sh\necho fallback',
  });
  const chosen = (folder: string, ...args: string[]) =>
    /Message: (\w+)/.exec(box.kaon(['setup', folder, 'src', ...args]).output)?.[1];
  expect(chosen('a')).toBe('local');
  expect(chosen('b', '--native-file=src/native.ini')).toBe('configured');
  expect(chosen('c', '--native-file=src/native.ini', '--force-fallback-for=kit')).toBe('fallback');
});

test('a cross-built tool runs under the exe wrapper, and is refused without one', (context) => {
  needsTools(context, 'aarch64-linux-gnu-gcc', 'qemu-aarch64');
  const machine = `[host_machine]\nsystem = 'linux'\ncpu_family = 'aarch64'\ncpu = 'aarch64'\nendian = 'little'
[binaries]\nc = 'aarch64-linux-gnu-gcc'\n`;
  const box = new Sandbox({
    'meson.build': `project('p', 'c')
      meson.override_find_program('tool', executable('tool', 'tool.c'))
      list = generator(find_program('tool'), arguments: 'x', output: '@BASENAME@.txt', capture: true).process('tool.c')
      custom_target(input: list, output: 'out', command: ['tool', '@INPUT@'], capture: true, build_by_default: true)`,
    'tool.c': '#include <stdio.h>\nint main(int argc, char **argv) { puts(argv[1]); }\n',
    'bare.ini': machine,
    'wrapped.ini': `${machine}exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu']\n`,
  });
  expect(box.kaon(['setup', 'bare', 'src', '--cross-file=src/bare.ini']).output).toContain('built for another machine');
  box.setup(['--cross-file=src/wrapped.ini']);
  box.ninja();
  expect(box.read('build/out')).toBe('out.p/tool.txt\n');
});
