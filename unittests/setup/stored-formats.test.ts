// `stored-v1/` is a build folder as the first release wrote it. It must keep opening, so it is never written again.

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MemoryHost } from '../../src/host/in-memory/memory-host.js';
import { isUnfinished, loadBuildFolder, setupArguments } from '../../src/setup/build-folder.js';
import { configure } from '../../src/setup/configure.js';
import { listOptions } from '../../src/setup/stored-options.js';

const STORED = join(import.meta.dirname, 'stored-v1');

function storedFolder() {
  const names = readdirSync(STORED, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(join(STORED, name)).isFile());
  const contents = Object.fromEntries(files.map((name) => [name, readFileSync(join(STORED, name))]));
  return new MemoryHost({ files: { ...contents, 'build/build.ninja': '#' }, standInCompiler: true });
}

function reconfigure(host: MemoryHost) {
  const messages: string[] = [];
  const { diagnostics } = configure({
    ...{ sourceDir: '/src', buildDir: '/build', host, selfCommand: ['kaon'] },
    onLog: (event) => event.kind === 'message' && messages.push(event.text),
  });
  expect(diagnostics).toEqual([]);
  return messages;
}

test('its graph and its options are read', () => {
  const host = storedFolder();
  expect(isUnfinished(host, '/build')).toBe(false);
  expect(loadBuildFolder(host, '/build')).toMatchObject({
    targets: expect.arrayContaining([expect.objectContaining({ name: 'app', outputs: ['/build/app'] })]),
    tests: [{ name: 'runs' }],
  });
  expect(setupArguments(host, '/build')).toEqual([
    '-Dname=mine',
    '-Dsizes=["s","m"]',
    '-Dbuildtype=release',
    '--native-file=/src/native.ini',
  ]);
  const options = Object.fromEntries(listOptions(host, '/build').map(({ name, value }) => [name, value]));
  expect(options).toMatchObject({ name: 'mine', optimization: '3', c_args: ['-DFROM_ENVIRONMENT'] });
});

test('it is configured again with its options and its edited .config', () => {
  expect(reconfigure(storedFolder())).toEqual(["mine ['s', 'm'] tiny 7"]);
});

test('a setup that was cut short in it is finished', () => {
  const host = storedFolder();
  host.rename('/kaon-pending.json', '/build/meson-private/kaon-pending.json');
  expect(reconfigure(host)).toEqual(["later ['s', 'm'] tiny 7"]);
});
