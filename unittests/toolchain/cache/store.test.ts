import { join } from 'node:path';
import { execa } from 'execa';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { NodeHost } from '../../../src/host/node-host.js';
import type { Entry } from '../../../src/toolchain/cache/page.js';
import { digest } from '../../../src/toolchain/cache/facts.js';
import { cacheFolder, CacheStore } from '../../../src/toolchain/cache/store.js';
import { CLI, Sandbox } from '../../support/sandbox.js';
import { CachedProject } from './support.js';

const CHECKS = ["cc.has_header('stdio.h')", "cc.has_function('no_such_function')", "cc.sizeof('char[6]')"];
const ANSWERS = 'true false 6';

function entry(key: string, stdout = '', fact = 'd /'): Entry {
  return { key, status: 0, stdout, stderr: '', product: '', grounds: [[fact]] };
}

test('a damaged cache is mended', () => {
  const box = new CachedProject(CHECKS);
  box.expectAnswers(ANSWERS);
  const folder = join(box.cacheDir, 'kaon/checks-v1');
  const damages = [
    (path: string) => fs.writeFileSync(path, fs.readFileSync(path, 'utf8').replaceAll('",0,', '",1,')),
    (path: string) => fs.truncateSync(path, 100),
    (path: string) => (fs.removeSync(path), fs.outputFileSync(join(path, 'file'), '')),
  ];
  for (const damage of damages) {
    for (const name of fs.readdirSync(folder)) damage(join(folder, name));
    box.expectAnswers(ANSWERS);
  }
});

test('a cache that cannot be written is still read, and one that cannot be made is done without', () => {
  const box = new CachedProject(CHECKS);
  box.configure();
  const host = new NodeHost({ PATH: process.env['PATH'], XDG_CACHE_HOME: box.cacheDir });
  // Permissions do not stop root, so writes are sent below a file.
  const blocked = (path: string) => (path.startsWith(box.cacheDir) ? join(box.path('meson.build'), path) : path);
  const [writeFile, touch] = [host.writeFile.bind(host), host.touch.bind(host)];
  host.writeFile = (path, ...rest) => writeFile(blocked(path), ...rest);
  host.touch = (path, ...rest) => touch(blocked(path), ...rest);
  fs.appendFileSync(box.path('meson.build'), "\nmessage(cc.sizeof('char[7]'))");
  expect(box.configure({ host })).toMatchObject({ answers: `${ANSWERS} 7`, error: undefined });
  expect(box.read('build 1/meson-logs/meson-log.txt')).toContain('From the check cache');
  const env = { XDG_CACHE_HOME: box.path('meson.build') };
  expect(box.configure({ env })).toMatchObject({ answers: `${ANSWERS} 7`, error: undefined });
});

test('setups that run at once share a cache', async () => {
  const box = new CachedProject(CHECKS);
  const options = { env: { PATH: process.env['PATH'], XDG_CACHE_HOME: box.cacheDir }, extendEnv: false, cwd: box.root };
  const runs = await Promise.all(
    ['a', 'b', 'c'].map((name) => execa(process.execPath, [CLI, 'setup', name, 'src'], options)),
  );
  for (const { stdout } of runs) expect(stdout.match(/(?<=^Message: ).*/gm)?.join(' ')).toBe(ANSWERS);
  box.expectAnswers(ANSWERS);
});

test('the cache can be turned off, described and cleared', () => {
  const box = new CachedProject(CHECKS);
  const env = { XDG_CACHE_HOME: box.cacheDir, KAON_CHECK_CACHE: undefined };
  const info = () => box.kaon(['cache', 'info'], { env }).stdout;
  box.setup(['--no-check-cache'], { env });
  box.setup(['--wipe'], { env: { ...env, KAON_CHECK_CACHE: 'off' } });
  box.configure({ checkCache: false });
  expect(info()).toBe(`Folder: ${box.cacheDir}/kaon\nAnswers: 0\nSize: 0.0 MiB of at most 64.0 MiB`);
  expect(fs.existsSync(box.cacheDir)).toBe(false);

  box.setup(['--wipe'], { env });
  expect(info()).toMatch(/^Answers: [1-9]/m);
  expect(box.setup(['--wipe', '--no-check-cache'], { env })).toContain('Message: 6');
  expect(box.read('build/meson-logs/meson-log.txt')).not.toContain('From the check cache');
  fs.outputFileSync(join(box.cacheDir, 'kaon/other'), '');
  expect(box.kaon(['cache', 'clear'], { env }).status).toBe(0);
  expect(fs.readdirSync(join(box.cacheDir, 'kaon'))).toEqual(['other']);
  expect(box.kaon(['cache', 'empty'], { env }).status).toBe(2);
});

test.each(['configure', 'setup'])('%s --clearcache makes the next build run every check again', (command) => {
  const box = new CachedProject(CHECKS);
  const env = { XDG_CACHE_HOME: box.cacheDir, KAON_CHECK_CACHE: undefined };
  box.setup([], { env });
  expect(
    box.kaon([command, 'build', ...(command === 'setup' ? [box.sourceDir] : []), '--clearcache'], { env }).status,
  ).toBe(0);
  expect(box.kaon(['compile', '-C', 'build'], { env }).stdout).toContain('Message: 6');
  expect(box.read('build/meson-logs/meson-log.txt')).not.toContain('From the check cache');
  expect(box.kaon(['compile', '-C', 'build'], { env }).stdout).toContain('no work to do');
});

test('the folder follows the environment', () => {
  const folder = (env: Record<string, string>) => cacheFolder(new NodeHost(env));
  expect(folder({ HOME: '/h', XDG_CACHE_HOME: '/x', KAON_CHECK_CACHE: '/k' })).toBe('/k');
  expect(folder({ HOME: '/h', XDG_CACHE_HOME: '/x' })).toBe('/x/kaon');
  expect(folder({ HOME: '/h', XDG_CACHE_HOME: 'relative' })).toBe('/h/.cache/kaon');
  expect(folder({})).toBeUndefined();
  expect(() => folder({ KAON_CHECK_CACHE: 'no' })).toThrow("must be 'off' or an absolute path");
});

test('the cache stays within its limit, and keeps what is in use', () => {
  const { root } = new Sandbox();
  const limit = 100_000;
  const open = () => new CacheStore(new NodeHost(), root, limit);
  for (let round = 0; round < 40; round++) {
    const store = open();
    expect(store.find(digest('0'), 'key', () => true) === undefined).toBe(round === 0);
    store.add(digest(String(round)), entry('key', 'x'.repeat(10_000)));
    store.save(() => true);
    // Some file systems would give these pages one date.
    if (round > 0) fs.utimesSync(join(root, 'checks-v1', digest(String(round))), round, round);
    expect(store.measure().bytes).toBeLessThanOrEqual(limit);
  }
  expect(open().find(digest('1'), 'key', () => true)).toBeUndefined();
});

test('a page keeps the newest answers, and merges with what another setup wrote', () => {
  const { root } = new Sandbox();
  const [one, other, reader] = [0, 1, 2].map(() => new CacheStore(new NodeHost(), root));
  const page = digest('page');
  for (let index = 0; index < 30; index++) one!.add(page, entry(`large ${index}`, `${index}`.repeat(50_000)));
  for (let index = 0; index < 6; index++) other!.add(page, entry('varied', `${index}`, `- /${index}`));
  for (const store of [one!, other!]) store.save(() => true);
  const has = (key: string, stdout?: string) =>
    !!reader!.find(page, key, (found) => (stdout ?? found.stdout) === found.stdout);
  expect([has('large 29'), has('large 0'), has('varied', '2'), has('varied', '1')]).toEqual([true, false, true, false]);
});
