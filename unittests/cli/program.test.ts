import { build } from 'esbuild';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { CLI, REPOSITORY, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

test("gives Meson's version to tools, and its own to people", () => {
  const box = new Sandbox();
  expect(box.kaon(['--version']).stdout).toBe('1.12.0');
  expect(box.kaon(['version']).stdout).toBe(manifest.version);
  expect(box.kaon(['--help']).stdout).toMatch(/^ +compile +build a project$/m);
  expect(box.kaon(['help', 'test'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--maxfail') });
});

test.each([
  [['test', '--colour'], 2, "unknown option '--colour'"],
  [['compile', '-j', 'many'], 2, 'must be an integer'],
  [['test', '--wrapper', "'"], 2, 'a quote is not closed'],
  [['help', 'tset'], 2, "did you mean 'test'?"],
  [['reprotest'], 1, "kaon does not have Meson's 'reprotest' command"],
  [['compile'], 1, 'not a build folder'],
  [['cases', 'absent'], 1, "'absent' is not a folder"],
])('%j gives status %i and no stack trace', (args, status, message) => {
  const result = new Sandbox().kaon(args);
  expect(result).toMatchObject({ status, output: expect.stringContaining(message) });
  expect(result.output).not.toMatch(/^\s+at /m);
});

test('takes the short forms that Meson takes', () => {
  const box = new Sandbox({ 'meson.build': "project('p')\ntest('t', find_program('true'))" });
  expect(box.kaon(['build', 'src'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("'setup' is assumed"),
  });
  expect(box.kaon(['test', '-C=build', '--no-reb', '--li']).stdout).toBe('p:t');
});

test('a closed pipe is quiet, and the work is still done', () => {
  const box = new Sandbox({ 'meson.build': "project('p')\nforeach i : range(20000)\nmessage(i)\nendforeach" });
  const { stderr } = box.run(['sh', '-c', '"$@" | true', 'sh', process.execPath, CLI, 'setup', 'build', 'src']);
  expect(stderr).toBe('');
  expect(box.read('build/build.ninja')).toContain('default all');
});

test('colours only a terminal, and not under NO_COLOR', (context) => {
  needsTools(context, 'python3');
  const box = new Sandbox();
  const command = [process.execPath, CLI, 'compile'];
  const onTerminal = ['python3', '-c', 'import pty, sys; pty.spawn(sys.argv[1:])', ...command];
  const isColoured = (argv: string[], NO_COLOR: string) =>
    box.run(argv, { env: { NO_COLOR, TERM: 'xterm' } }).stdout.includes('\x1b[');
  expect([isColoured(onTerminal, ''), isColoured(onTerminal, '1'), isColoured(command, '')]).toEqual([
    true,
    false,
    false,
  ]);
});

test('setup loads no heavy library, and of the runners only its progress line and profiler', async () => {
  const entryPoints = ['src/cli/main.ts', 'src/cli/subcommands/setup.ts'];
  const options = {
    bundle: true,
    external: ['*?raw', '*?script'] as string[],
    write: false,
    metafile: true,
    platform: 'node',
    outdir: 'unused',
  } as const;
  const { inputs } = (
    await build({ ...options, entryPoints, absWorkingDir: REPOSITORY, packages: 'external', format: 'esm' })
  ).metafile;
  const loaded = new Set(entryPoints);
  for (const file of loaded) {
    // That file calls `require` only from functions, when an archive is read.
    const lazy = file === 'src/host/files/archive-libraries.ts' ? 'require-call' : 'dynamic-import';
    for (const { path, kind } of inputs[file]?.imports ?? []) if (kind !== lazy) loaded.add(path);
  }
  expect(loaded).toContain('commander');
  expect(
    [...loaded].filter((path) => /^(execa|fs-extra|tar|adm-zip|src\/runner\/(?!profile\/).*)$/.test(path)),
  ).toEqual([]);
});
