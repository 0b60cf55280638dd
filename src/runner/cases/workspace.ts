import { basename, dirname, join, resolve } from 'node:path';
import type { Host } from '../../host/host.js';
import { isWithin } from '../../host/paths.js';
import { copyToScratch } from '../../host/files/scratch.js';
import { expectAnyError } from './any-wording.js';
import type { TestCase } from './discover.js';
import { listTree } from './installed-files.js';

/** Where one run of a case happens. Commands run in `root`, so errors name `test cases/GROUP/CASE/meson.build`. */
export interface Workspace {
  readonly root: string;
  readonly sourceDir: string;
  readonly buildDir: string;
  readonly installDir: string;
  /** The arguments of `setup` for the case's machine files. */
  readonly machineFileArgs: readonly string[];
}

/** Rewrites a file byte for byte, whatever its encoding. */
function rewrite(host: Host, from: string, to: string, change: (text: string) => string): void {
  const text = Buffer.from(host.readFile(from) ?? []).toString('latin1');
  const changed = change(text);
  if (changed !== text || from !== to) host.writeFile(to, Buffer.from(changed, 'latin1'));
}

/** Copies what a build file names outside its case, such as `'../../../COPYING'`. */
function copyNeighbours(host: Host, original: string, copy: string, root: string, buildFile: string): void {
  const text = new TextDecoder().decode(host.readFile(join(original, buildFile)));
  for (const [, name = ''] of text.matchAll(/'(\.\.\/[^'\n]*)'/g)) {
    const [from = '', to = ''] = [original, copy].map((dir) => resolve(dir, dirname(buildFile), name));
    const isOutside = !isWithin(original, from) && !isWithin(from, original);
    if (isOutside && isWithin(root, to) && host.status(from) && !host.status(to)) copyToScratch(from, to);
  }
}

/** The folders of a suite that are no cases hold what its cases share. */
function linkSharedFolders(host: Host, suite: string, copy: string): void {
  for (const name of host.list(suite)) {
    const [from, to] = [join(suite, name), join(copy, name)];
    const isShared = host.status(from)?.kind === 'directory' && !host.status(join(from, 'meson.build'));
    if (isShared && !host.status(to)) host.makeSymlink(to, from);
  }
}

function machineFileArgs(host: Host, sourceDir: string): string[] {
  return ['native', 'cross'].flatMap((kind) => {
    const path = join(sourceDir, `${kind}file.ini`);
    const rootBytes = Buffer.from(sourceDir).toString('latin1');
    if (host.status(`${path}.in`)) {
      rewrite(host, `${path}.in`, path, (text) => text.replaceAll('@MESON_TEST_ROOT@', () => rootBytes));
    }
    return host.status(path) ? [`--${kind}-file`, path] : [];
  });
}

/** Copies a case below `root`, because setup and tests may write in their source folder. */
export function createWorkspace(host: Host, root: string, testCase: TestCase, anyWording: boolean): Workspace {
  const sourceDir = join(root, 'test cases', testCase.name);
  copyToScratch(testCase.dir, sourceDir);
  for (const [path, kind] of listTree(host, sourceDir)) {
    if (kind !== 'file' || basename(path) !== 'meson.build') continue;
    copyNeighbours(host, testCase.dir, sourceDir, root, path);
    if (anyWording) rewrite(host, join(sourceDir, path), join(sourceDir, path), expectAnyError);
  }
  linkSharedFolders(host, dirname(testCase.dir), dirname(sourceDir));
  // The spaces make every case a test of quoting.
  const [buildDir, installDir] = [join(root, 'build dir'), join(root, 'install dir')];
  return { root, sourceDir, buildDir, installDir, machineFileArgs: machineFileArgs(host, sourceDir) };
}
