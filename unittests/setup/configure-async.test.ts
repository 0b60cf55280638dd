import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test, vi } from 'vitest';
import { configure, configureAsync, MemoryHost, NodeHost, type LogEvent } from '../../src/index.js';
import { Sandbox } from '../support/sandbox.js';

const folders = ({ sourceDir, buildDir }: Sandbox) => ({ sourceDir, buildDir });
const messagesTo = (messages: string[]) => (event: LogEvent) => event.kind === 'message' && messages.push(event.text);
const isRunning = (pid: string) =>
  fs.existsSync(`/proc/${pid}`) && !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));

test('the caller runs on, hears progress, and gets what configure gives', async () => {
  // The setup can end only if this process answers its message.
  const box = new Sandbox({
    'meson.build': "project('p', 'c')\nmessage('ready')\nrun_command('wait.sh', check: true)\nlibrary('l', 'l.c')",
    'wait.sh': '#!/bin/sh\nuntil [ -e "$MESON_SOURCE_ROOT/go" ]; do sleep 0.02; done\n',
    'l.c': '',
  });
  const onLog = (event: LogEvent) => event.kind === 'message' && setImmediate(() => box.write({ go: '' }));
  const { graph } = await configureAsync({ ...folders(box), onLog });
  expect(Object.isFrozen(graph?.targets[0])).toBe(true);
  expect(graph).toEqual(configure(folders(box)).graph);
});

test('an abort ends the processes and their children, and the folder still builds', async () => {
  const target = "custom_target(output: 'out', command: ['touch', 'out'], build_by_default: true)";
  const box = new Sandbox({
    'meson.build': `project('p')\n${target}`,
    'hang.sh': `#!/bin/sh\ntrap '' TERM\nsleep 100 &\nA=$!\nsetsid sleep 100 &\necho $$ $A $! > "$MESON_BUILD_ROOT/../pids"\nwait\n`,
  });
  box.setup();
  box.write({ 'meson.build': "project('p')\nrun_command('hang.sh', check: true)" });
  const controller = new AbortController();
  const running = configureAsync({ ...folders(box), signal: controller.signal });
  await vi.waitFor(() => expect(box.read('pids')).toMatch(/\n/), { timeout: 60_000 });
  controller.abort('enough');
  await expect(running).rejects.toBe('enough');
  await vi.waitFor(() => expect(box.read('pids').trim().split(' ').filter(isRunning)).toEqual([]), { timeout: 10_000 });

  box.write({ 'meson.build': `project('p')\n${target}` });
  box.ninja();
  expect(box.read('build/out')).toBe('');
  await expect(configureAsync({ ...folders(box), signal: controller.signal })).rejects.toBe('enough');
});

test('an endless loop is ended by an abort, or by an exception from onLog', async () => {
  const endless = 'foreach i : range(1000000000)\nforeach j : range(1000000000)\nendforeach\nendforeach';
  const box = new Sandbox({ 'meson.build': `project('p')\nmessage('now')\n${endless}` });
  const controller = new AbortController();
  const run = (act: () => void, signal?: AbortSignal) =>
    configureAsync({ ...folders(box), signal, onLog: (event) => event.kind === 'message' && act() });
  await expect(run(() => controller.abort(), controller.signal)).rejects.toMatchObject({ name: 'AbortError' });
  await expect(run(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
});

test('setups at once, in one folder and in several, keep to their own settings', async () => {
  const box = new Sandbox({
    'meson.build':
      "project('p')\nmessage(get_option('n'), run_command('printenv', 'WHO', check: true).stdout().strip())",
    'meson_options.txt': "option('n', type: 'integer', value: 0)",
  });
  const runs = [1, 2, 3, 4].map(async (n) => {
    const messages: string[] = [];
    const host = new NodeHost({ PATH: process.env['PATH'], WHO: `host${n}` });
    const buildDir = join(box.root, `build${Math.min(n, 3)}`);
    await configureAsync({ sourceDir: box.sourceDir, buildDir, host, options: { n }, onLog: messagesTo(messages) });
    return messages;
  });
  expect((await Promise.all(runs)).flat()).toEqual(['1 host1', '2 host2', '3 host3', '4 host4']);
});

test('a setup in this process is the same after others, and inside another', () => {
  const run = (text: string, onLog?: () => void) => {
    const host = new MemoryHost({ standInCompiler: true, files: { '/s/meson.build': text, '/s/a.c': '' } });
    return configure({ host, sourceDir: '/s', buildDir: '/b', onLog });
  };
  const plain = "project('p', 'c', meson_version: '>=0.40')\nimport('pkgconfig').generate(library('a', 'a.c'))\nx = {}";
  const other = `project('q', 'c', default_options: ['werror=true'])
add_global_arguments('-DQ', language: 'c')
meson.override_dependency('a', declare_dependency())
import('pkgconfig').generate(library('a', 'a.c'))
import('features').new('F', 1)`;
  const first = run(plain);
  expect(first.graph?.targets).toHaveLength(1);
  expect(first.diagnostics).not.toEqual([]);
  expect(run(other).graph).toBeDefined();
  expect(run('project(').graph).toBeUndefined();
  expect(run(plain, () => void run(other))).toEqual(first);
});

test('an in-memory host gets the files that the setup wrote, and module files load', async () => {
  const box = new Sandbox({
    'm.cjs':
      "module.exports = ({ Module }) => ({ m: { doc: '', create: () => new (class extends Module { typeName = 'm' })() } });",
  });
  const text = "project('p')\nconfigure_file(output: 'v.h', configuration: {'V': import('m').found()})";
  const host = new MemoryHost({ files: { '/s/meson.build': text } });
  const running = configureAsync({
    host,
    sourceDir: '/s',
    buildDir: '/b',
    moduleFiles: [join(box.sourceDir, 'm.cjs')],
  });
  host.writeFile('/s/meanwhile', '');
  expect((await running).diagnostics).toEqual([]);
  expect(String(host.readFile('/b/v.h'))).toContain('#define V');
  expect(host.list('/s')).toEqual(['meanwhile', 'meson.build']);
});

test("a project's error is a diagnostic, and what cannot be done is refused", async () => {
  const box = new Sandbox({ 'meson.build': "project('p')\nerror('no')", 'exit.cjs': 'process.exit(7);' });
  expect(await configureAsync(folders(box))).toMatchObject({ diagnostics: [{ severity: 'error', line: 2 }] });
  const refused = (request: object) => expect(configureAsync({ ...folders(box), ...request })).rejects;
  await refused({ modules: { m: {} } }).toThrow('moduleFiles');
  await refused({ host: new MemoryHost({ answer: () => undefined }) }).toThrow("'answer'");
  await refused({ host: new (class extends MemoryHost {})() }).toThrow('a plain NodeHost or MemoryHost');
  await refused({ moduleFiles: [join(box.sourceDir, 'exit.cjs')] }).toThrow('exit status 7');
});

test('a caller that waits for the same folder, and so reads nothing, still gets its turn and every event', async () => {
  const box = new Sandbox({ 'meson.build': "project('p')\nforeach i : range(10000)\nmessage(i)\nendforeach" });
  const messages: string[] = [];
  let inBetween: ReturnType<typeof configure> | undefined;
  const onLog = (event: LogEvent) => {
    messagesTo(messages)(event);
    inBetween ??= configure(folders(box));
  };
  const { graph } = await configureAsync({ ...folders(box), onLog });
  expect(graph?.projects[0]?.name).toBe('p');
  expect(inBetween?.graph).toEqual(graph);
  expect(messages).toEqual(Array.from({ length: 10_000 }, (_, index) => String(index)));
});

test('it waits for a folder that its own caller holds', async () => {
  const box = new Sandbox({ 'meson.build': "project('p')" });
  const unlock = new NodeHost().lock(join(box.buildDir, 'meson-private/kaon.lock'), () => {});
  const onLog = (event: LogEvent) => event.kind === 'status' && event.text.startsWith('Waiting') && unlock();
  expect((await configureAsync({ ...folders(box), onLog })).diagnostics).toEqual([]);
});
