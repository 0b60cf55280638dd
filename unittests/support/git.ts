import type { Sandbox } from './sandbox.js';

/** Commits all that a folder of the sandbox holds, in a repository that is made if need be. */
export function commitAll(box: Sandbox, cwd = 'src') {
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((s) => ['-c', s]);
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Add files']]) {
    box.must(['git', ...settings, ...args], { cwd });
  }
}
