import { join } from 'node:path';
import type { Host } from '../host/host.js';
import { Git } from './git.js';
import type { Wrap } from './wrap-file.js';

function repositoriesBelow(host: Host, dir: string): string[] {
  if (host.status(dir, { followLinks: false })?.kind !== 'directory') return [];
  if (host.status(join(dir, 'HEAD'))?.kind === 'file') return [dir, ...repositoriesBelow(host, join(dir, 'modules'))];
  return host.list(dir).flatMap((name) => repositoriesBelow(host, join(dir, name)));
}

/** What a clone holds besides its files, in its own repository and in those of its submodules, even unused ones. */
export class CloneHistory {
  private readonly git: Git;
  private readonly repositories: readonly string[];

  constructor(
    private readonly host: Host,
    wrap: Wrap,
    folder: string,
  ) {
    const own = join(folder, '.git');
    this.git = new Git(host, wrap, folder);
    this.repositories = [own, ...repositoriesBelow(host, join(own, 'modules'))];
  }

  /** The commits that `HEAD` and the references name. */
  tips(): string[] {
    return [...new Set(this.list(['--no-walk', '--all']))].sort();
  }

  /** What deleting the clone would lose. `fetched` are the tips that came from upstream. */
  lostByRemoval(fetched: readonly string[]): string[] {
    const hasCommits = this.list(['--max-count=1', '--all', '--not', '--remotes'], fetched).length > 0;
    const hasWorktrees = this.repositories.some((dir) => this.host.list(join(dir, 'worktrees')).length > 0);
    return [
      ...(hasCommits ? ['commits or stashes that are not upstream'] : []),
      ...(hasWorktrees ? ["other work trees, which 'git worktree list' shows"] : []),
      ...this.stagedChanges(),
    ];
  }

  /** What checking out another commit would lose. */
  lostByCheckout(fetched: readonly string[]): string[] {
    const isLoose = this.list(['--max-count=1', 'HEAD', '--not', '--glob=refs/*'], fetched).length > 0;
    return [...(isLoose ? ['commits that are on no branch'] : []), ...this.stagedChanges()];
  }

  private stagedChanges(): string[] {
    const query = ['diff-index', '--cached', '--name-only', 'HEAD', '--'];
    return this.repositories.some((dir) => this.git.inRepository(dir, query) !== '') ? ['staged changes'] : [];
  }

  private list(selection: readonly string[], excluded: readonly string[] = []): string[] {
    const args = ['rev-list', '--ignore-missing', '--stdin', ...selection, '--'];
    const input = excluded.map((commit) => `^${commit}\n`).join('');
    return this.repositories.flatMap((dir) => this.git.inRepository(dir, args, input).match(/\w+/g) ?? []);
  }
}
