import { join } from 'node:path';
import { BuildError, createDiagnostic } from '../../diagnostics/diagnostic.js';
import { unpackOwnTar } from '../../host/files/archive.js';
import type { Host, ProcessResult } from '../../host/host.js';
import type { RunContext } from '../output.js';

const SUBMODULE = /^160000 commit (\w+)\t([^]+)$/;

function tryGit(host: Host, folder: string, args: readonly string[]): ProcessResult {
  const result = host.run({ argv: ['git', '-C', folder, ...args] });
  if (result.startError) throw new BuildError(`cannot run git: ${result.startError}`);
  return result;
}

function git(host: Host, folder: string, ...args: readonly string[]): string {
  const { status, stdout, stderr } = tryGit(host, folder, args);
  if (status !== 0) throw new BuildError(`git ${args[0]} failed in '${folder}'`, { notes: [stderr.trim()] });
  return stdout;
}

export function isRepositoryRoot(host: Host, folder: string): boolean {
  return host.status(join(folder, '.git')) !== undefined;
}

/** A project may also be one folder of a larger repository. */
export function assertCommitted(host: Host, sourceDir: string): void {
  const { status, stdout, stderr } = tryGit(host, sourceDir, ['ls-tree', 'HEAD', 'meson.build']);
  if (status === 0 && stdout !== '') return;
  if (host.status(join(sourceDir, '.hg'))) throw new BuildError('kaon dist does not support Mercurial, only git');
  throw new BuildError(`kaon dist packs the last git commit, and none has '${join(sourceDir, 'meson.build')}'`, {
    notes: stderr.trim() === '' ? [] : [stderr.trim()],
  });
}

export function hasUncommittedChanges(host: Host, folder: string): boolean {
  return git(host, folder, 'status', '--porcelain', '--untracked-files=no', '--', '.') !== '';
}

export function commitTime(host: Host, folder: string): Date {
  return new Date(1000 * Number(git(host, folder, 'log', '-1', '--no-show-signature', '--format=%ct')));
}

/** Writes what a commit holds below `folder` into `destination`, with its submodules. `scratch` is a file to use. */
export function exportCommit(
  context: RunContext,
  folder: string,
  destination: string,
  scratch: string,
  commit = 'HEAD',
): void {
  const { host, output } = context;
  git(host, folder, 'archive', '--format=tar', '--output', scratch, commit);
  unpackOwnTar(scratch, destination);
  for (const entry of git(host, folder, 'ls-tree', '-r', '-z', commit).split('\0')) {
    const [, pinned, path] = SUBMODULE.exec(entry) ?? [];
    // A submodule that is marked export-ignore has no folder in the archive.
    if (path === undefined || !host.status(join(destination, path))) continue;
    if (isRepositoryRoot(host, join(folder, path))) {
      exportCommit(context, join(folder, path), join(destination, path), scratch, pinned);
    } else {
      output.diagnostic(createDiagnostic('warning', `the submodule '${path}' is not checked out, so it is left out`));
    }
  }
}
