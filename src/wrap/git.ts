import { dirname, join } from 'node:path';
import type { Environment, Host, ProcessResult } from '../host/host.js';
import type { IniEntry } from '../options/ini.js';
import { withoutLogin } from './download.js';
import type { FetchPolicy } from './policy.js';
import { requiredField, wrapError, type Wrap } from './wrap-file.js';

const COMMIT = /^([0-9a-f]{40}|[0-9a-f]{64})$/i;

/** Keeps git from the repository of a hook that runs kaon, and from any repository at or above `ceiling`. */
export function gitEnvironment({ env }: Host, ceiling: string): Environment {
  const unset = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_COMMON_DIR', 'GIT_OBJECT_DIRECTORY'];
  return { ...env, ...Object.fromEntries(unset.map((name) => [name, undefined])), GIT_CEILING_DIRECTORIES: ceiling };
}

function operand({ text, span }: IniEntry): string {
  if (/^[^-]/.test(text) && !text.includes('\n')) return text;
  throw wrapError(`'${text}' is not a valid address or revision`, span);
}

function revisionOf(wrap: Wrap, pinned?: string): string {
  const field = requiredField(wrap, 'revision');
  const revision = operand({ ...field, text: pinned ?? field.text });
  // With these, `git fetch` would take it as an order to write references.
  if (/^\+|[:*]/.test(revision)) throw wrapError(`'${revision}' is not a valid address or revision`, field.span);
  return revision.toLowerCase() === 'head' ? 'HEAD' : revision;
}

function depthArguments({ fields }: Wrap): string[] {
  const depth = fields.get('depth');
  if (depth && !/^[1-9]\d*$/.test(depth.text)) throw wrapError("'depth' must be a positive integer", depth.span);
  return depth ? [`--depth=${depth.text}`] : [];
}

/** Runs git for a wrap, in one folder. */
export class Git {
  constructor(
    private readonly host: Host,
    private readonly wrap: Wrap,
    private readonly cwd: string,
  ) {}

  /** Gives the output, or `undefined` on failure. */
  ask(...args: string[]): string | undefined {
    const { status, stdout } = this.run(args);
    return status === 0 ? stdout.trim() : undefined;
  }

  must(...args: string[]): string {
    return this.outputOf(args, this.run(args));
  }

  /** Runs a command that needs no work tree, in a repository that may have none. */
  inRepository(dir: string, args: readonly string[], stdin?: string): string {
    return this.outputOf(args, this.run([`--git-dir=${dir}`, '--work-tree=.', ...args], stdin));
  }

  commitOf(name: string): string | undefined {
    return this.ask('rev-parse', '--verify', '--quiet', `${name}^{commit}`);
  }

  private outputOf(args: readonly string[], { status, stdout, stderr, startError }: ProcessResult): string {
    if (status === 0) return stdout.trim();
    const cause = startError ? "the program 'git' is needed" : withoutLogin(stderr.trim());
    throw wrapError(`git ${args[0]} failed for '${this.wrap.name}'`, this.wrap.span, cause.split('\n'));
  }

  private run(args: readonly string[], stdin?: string): ProcessResult {
    const { host, cwd } = this;
    const argv = ['git', '-c', 'protocol.ext.allow=never', ...args];
    return host.run({ argv, cwd, stdin, env: gitEnvironment(host, dirname(cwd)) });
  }
}

/** Whether a git wrap names a whole commit, so that nothing else may pin it. */
export function namesCommit(wrap: Wrap): boolean {
  return COMMIT.test(revisionOf(wrap));
}

/** The commit that a git wrap's `revision` names upstream now. An abbreviated commit is given back as it is. */
export function resolveRevision(host: Host, wrap: Wrap): string {
  const [url, revision] = [operand(requiredField(wrap, 'url')), revisionOf(wrap)];
  if (COMMIT.test(revision)) return revision.toLowerCase();
  const listing = new Git(host, wrap, wrap.home).must('ls-remote', '--', url, revision, `${revision}^{}`);
  const commits = new Map(listing.split('\n').map((line) => [line.split('\t')[1], line.split('\t')[0]]));
  const names = [revision, `refs/tags/${revision}`, `refs/heads/${revision}`].flatMap((name) => [`${name}^{}`, name]);
  const commit = names.map((name) => commits.get(name)).find((each) => each !== undefined);
  if (commit ?? /^[0-9a-f]{7,}$/i.test(revision)) return commit ?? revision;
  throw wrapError(`the repository of '${wrap.name}' has no '${revision}'`, requiredField(wrap, 'revision').span);
}

/** The tags of a git wrap's repository upstream. */
export function remoteTags(host: Host, wrap: Wrap): string[] {
  const url = operand(requiredField(wrap, 'url'));
  const listing = new Git(host, wrap, wrap.home).must('ls-remote', '--tags', '--refs', '--', url);
  return listing.match(/(?<=\trefs\/tags\/).+/g) ?? [];
}

function announce(wrap: Wrap, url: string, { mayDownload, status }: FetchPolicy): void {
  if (!mayDownload) throw wrapError(`'${wrap.name}' would have to be cloned, but wrap_mode is 'nodownload'`, wrap.span);
  status(`Fetching ${wrap.name} from ${withoutLogin(url)}`);
}

function finish(git: Git, wrap: Wrap, { mayDownload }: FetchPolicy): string {
  if (wrap.fields.get('clone-recursive')?.text.toLowerCase() === 'true') {
    const flags = ['--init', '--checkout', '--force', '--recursive', ...(mayDownload ? [] : ['--no-fetch'])];
    git.must('submodule', 'update', ...flags, ...depthArguments(wrap));
  }
  const pushUrl = wrap.fields.get('push-url');
  if (pushUrl) git.must('remote', 'set-url', '--push', 'origin', operand(pushUrl));
  return git.must('rev-parse', 'HEAD');
}

/** Clones a `wrap-git` into a folder that does not exist yet, and gives the commit. */
export function cloneWrap(host: Host, wrap: Wrap, folder: string, policy: FetchPolicy): string {
  const [url, revision] = [operand(requiredField(wrap, 'url')), revisionOf(wrap, policy.commit)];
  const depth = depthArguments(wrap);
  announce(wrap, url, policy);
  const byBranch = depth.length > 0 && revision !== 'HEAD' && !COMMIT.test(revision) && !revision.startsWith('refs/');
  const branch = byBranch ? [`--branch=${revision}`] : [];
  new Git(host, wrap, wrap.home).must('clone', '--quiet', '--origin=origin', ...depth, ...branch, '--', url, folder);
  const git = new Git(host, wrap, folder);
  const isCommit = COMMIT.test(revision);
  // By the bare id, git would prefer a branch that upstream has named after the commit.
  const target = isCommit ? `${revision}^{commit}` : revision;
  if (revision !== 'HEAD' && !byBranch && git.ask('checkout', '--quiet', target, '--') === undefined) {
    git.must('fetch', '--quiet', ...depth, '--', 'origin', revision);
    git.must('checkout', '--quiet', isCommit ? target : 'FETCH_HEAD', '--');
  }
  return finish(git, wrap, policy);
}

function fetchRevision(git: Git, wrap: Wrap, revision: string, policy: FetchPolicy): string {
  announce(wrap, requiredField(wrap, 'url').text, policy);
  const fetch = ['fetch', '--quiet', ...depthArguments(wrap), '--', 'origin'];
  // A server need not give a commit by its id, and cannot by a short one.
  const known = /^[0-9a-f]{7,}$/i.test(revision) && git.ask(...fetch) !== undefined && git.commitOf(revision);
  if (known) return known;
  git.must(...fetch, revision);
  return git.must('rev-parse', '--verify', `${COMMIT.test(revision) ? revision : 'FETCH_HEAD'}^{commit}`);
}

/**
 * Checks a wrap's revision out in a folder that has only the `.git` of an earlier clone, so that the user's branches,
 * stashes and settings live on. It gives the commit.
 */
export function checkOutWrap(host: Host, wrap: Wrap, folder: string, policy: FetchPolicy): string {
  const git = new Git(host, wrap, folder);
  const [url, revision] = [operand(requiredField(wrap, 'url')), revisionOf(wrap, policy.commit)];
  const isLocal = !url.includes(':') && !url.startsWith('/');
  git.must('remote', 'set-url', 'origin', isLocal ? join(wrap.home, url) : url);
  const hasOwnCommits = git.must('rev-list', '--max-count=1', 'HEAD', '--not', '--remotes', '--') !== '';
  const commit = (COMMIT.test(revision) && git.commitOf(revision)) || fetchRevision(git, wrap, revision, policy);
  const branch = git.ask('symbolic-ref', '--quiet', '--short', 'HEAD');
  const follows = branch !== undefined && [branch, 'HEAD'].includes(revisionOf(wrap));
  const staysOnBranch = follows && !hasOwnCommits;
  git.must(
    'checkout',
    '--quiet',
    '--force',
    ...(staysOnBranch ? ['-B', branch] : ['--detach']),
    `${commit}^{commit}`,
    '--',
  );
  return finish(git, wrap, policy);
}
