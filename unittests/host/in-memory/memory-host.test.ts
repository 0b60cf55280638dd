import { join } from 'node:path';
import fc from 'fast-check';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import type { Host } from '../../../src/host/host.js';
import { configure, MemoryHost, NodeHost, type MemoryHostOptions } from '../../../src/index.js';
import { Sandbox } from '../../support/sandbox.js';

function run(options: MemoryHostOptions, sourceDir = '/src', buildDir = '/build') {
  const host = new MemoryHost(options);
  const messages: string[] = [];
  const result = configure({ host, sourceDir, buildDir, onLog: (e) => e.kind === 'message' && messages.push(e.text) });
  return { host, messages, ...result };
}

const listing = (folder: string) => fs.readdirSync(folder, { recursive: true }).sort();

test('a project and its subproject are evaluated from memory alone', () => {
  const { host, graph, messages, diagnostics } = run({
    cwd: '/src',
    files: {
      'meson.build': `project('p')
message(subproject('s').get_variable('v'), import('fs').exists('/etc'))
configure_file(input: 'v.in', output: 'v.txt', configuration: {'V': 3})
custom_target(output: 'out', command: [find_program('make.sh')])`,
      'subprojects/s/meson.build': "project('s')\nv = 'below'",
      'v.in': '@V@',
      'make.sh': '#!/bin/sh\n',
    },
  });
  expect(diagnostics).toEqual([]);
  expect(messages).toEqual(['below false']);
  expect(graph?.targets[0]?.outputs).toEqual(['/build/out']);
  expect(String(host.readFile('/build/v.txt'))).toBe('3');
  expect(host.list('/build')).toContain('build.ninja');
});

test('a process gets its answer from the hook, or is a located error', () => {
  const files = {
    '/src/meson.build': "project('p')\nmessage(run_command('git', 'describe', check: true).stdout())",
    '/usr/bin/git': '#!/bin/sh\n',
  };
  expect(run({ files, answer: ({ argv }) => ({ stdout: argv.at(-1) }) }).messages).toEqual(['describe']);
  const [error] = run({ files }).diagnostics;
  expect(error).toMatchObject({ line: 2 });
  expect(JSON.stringify(error)).toContain('an in-memory host starts no process');
});

const CHECKS = `project('p', 'c', 'cpp')
cc = meson.get_compiler('c')
message(cc.has_header('none.h'), cc.has_function('none'), cc.sizeof('int'), cc.get_supported_arguments('-Wall', '-Wno'))
executable('app', 'a.c', link_with: static_library('l', 'a.c'), dependencies: [cc.find_library('m'), dependency('threads')])`;

test('a C project needs the stand-in compiler, which passes checks and computes nothing', () => {
  const files = { '/src/meson.build': CHECKS, '/src/a.c': '' };
  expect(run({ files }).diagnostics).toMatchObject([{ line: 1, message: 'no C compiler was found' }]);
  const { graph, messages, diagnostics } = run({ files, standInCompiler: true });
  expect(diagnostics).toEqual([]);
  expect(messages).toEqual(["true true -1 ['-Wall', '-Wno']"]);
  expect(graph?.targets.map(({ name }) => name)).toEqual(['l', 'app']);
});

test('buffers lie over a real tree, which stays as it is', () => {
  const box = new Sandbox({
    'meson.build': "project('p')\nsubdir('a')\nsubdir('new')",
    'a/meson.build': "error('old')",
  });
  fs.symlinkSync('src', join(box.root, 'link'));
  const before = listing(box.root);
  const files = { 'link/a/meson.build': "message('edited')", 'link/new/meson.build': "message('unsaved')" };
  expect(run({ overDisk: true, cwd: box.root, files }, 'src', 'build').messages).toEqual(['edited', 'unsaved']);
  expect(listing(box.root)).toEqual(before);
  expect(box.read('src/a/meson.build')).toBe("error('old')");
});

test('with a real build folder, the real compiler answers', () => {
  const box = new Sandbox({ 'meson.build': '', 'a.c': '' });
  const options = { cwd: box.root, realBuildDir: 'build', files: { 'src/meson.build': CHECKS } };
  expect(run(options, 'src', 'build').messages).toEqual(["false false 4 ['-Wall']"]);
  expect(box.read('build/build.ninja')).toContain('app');
  expect(box.read('src/meson.build')).toBe('');
});

test('its files behave as those of the disk do', () => {
  const box = new Sandbox();
  const path = fc.array(fc.constantFrom('a', 'b', 'l'), { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
  const step = fc.tuple(fc.constantFrom('write', 'folder', 'remove', 'link', 'move'), path, path);
  const attempt = <T>(action: () => T) => {
    try {
      return action();
    } catch {
      return 'fails';
    }
  };
  const play = (host: Host, root: string, steps: (readonly [string, string, string])[]) =>
    steps.map(([kind, one, other]) =>
      attempt(() => {
        const at = join(root, one);
        if (kind === 'write') host.writeFile(at, other);
        if (kind === 'folder') host.makeDirectory(at);
        if (kind === 'remove') host.remove(at);
        if (kind === 'link') host.makeSymlink(at, other);
        if (kind === 'move') host.rename(at, join(root, other));
      }),
    );
  const survey = (host: Host, at: string, depth = 0): unknown => [
    host.status(at)?.kind,
    host.status(at, { followLinks: false })?.kind,
    attempt(() => String(host.readFile(at))),
    depth < 3 && host.list(at).map((name) => [name, survey(host, join(at, name), depth + 1)]),
  ];
  let round = 0;
  const property = fc.property(fc.array(step, { maxLength: 4 }), fc.array(step, { maxLength: 6 }), (early, late) => {
    const [root, disk, memory] = [join(box.root, `${round++}`), new NodeHost(), new MemoryHost({ overDisk: true })];
    disk.makeDirectory(root);
    play(disk, root, early);
    const inMemory = [play(memory, root, late), survey(memory, root)];
    expect(inMemory).toEqual([play(disk, root, late), survey(disk, root)]);
  });
  fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true });
});
