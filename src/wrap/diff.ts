import { dirname } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { findOnPath } from '../host/search-path.js';
import { gitEnvironment } from './git.js';

/** Applies a diff at `-p1`. A failure may leave part of it applied, so the folder should be a staging one. */
export function applyDiff(host: Host, diff: string, folder: string): void {
  if (host.status(diff)?.kind !== 'file') throw new BuildError(`'${diff}' does not exist`);
  const command = findOnPath(host, 'patch')
    ? ['patch', '-l', '-f', '-p1', '--no-backup-if-mismatch', '-i']
    : ['git', 'apply', '--ignore-whitespace', '-p1', '--'];
  // Inside another repository, `git apply` would take the paths as relative to that one.
  const env = gitEnvironment(host, dirname(folder));
  const { status, stdout, stderr, startError } = host.run({ argv: [...command, diff], cwd: folder, env });
  if (startError) throw new BuildError("the program 'patch' or 'git' is needed");
  if (status !== 0) throw new BuildError('it does not apply', { notes: (stdout + stderr).trim().split('\n') });
}
