import { basename, dirname, join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';

export type Stage = 'setup' | 'build' | 'test' | 'install';

/** A project that tests kaon. */
export interface TestCase {
  readonly dir: string;
  /** Its folder and the one above: `failing/3 missing file`. */
  readonly name: string;
  readonly mustFailAt?: Stage;
  readonly mustWarn: boolean;
}

const FAILING_FOLDERS = new Map<string, Stage>([
  ['failing', 'setup'],
  ['failing build', 'build'],
  ['failing test', 'test'],
]);

function caseAt(dir: string): TestCase {
  const group = basename(dirname(dir));
  const name = join(group, basename(dir));
  return { dir, name, mustFailAt: FAILING_FOLDERS.get(group), mustWarn: group === 'warning' };
}

function caseFolders(host: Host, dir: string): string[] {
  const names = host.list(dir);
  if (names.includes('meson.build') || names.includes('test.json')) return [dir];
  return names
    .filter((name) => !name.startsWith('.'))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => join(dir, name))
    .filter((path) => host.status(path, { followLinks: false })?.kind === 'directory')
    .flatMap((path) => caseFolders(host, path));
}

/** Each folder is a case, or has cases at any depth below it. */
export function discoverCases(host: Host, folders: readonly string[]): TestCase[] {
  const dirs = folders.flatMap((folder) => {
    const dir = host.realPath(resolve(host.cwd, folder));
    if (host.status(dir)?.kind !== 'directory') throw new BuildError(`'${folder}' is not a folder`);
    const found = caseFolders(host, dir);
    if (found.length === 0) throw new BuildError(`there is no test case in '${folder}'`);
    return found;
  });
  return [...new Set(dirs)].map(caseAt);
}
