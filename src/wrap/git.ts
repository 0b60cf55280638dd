import type { Host } from '../host/host.js';
import { joinWords } from '../host/shell-words.js';
import type { IniEntry } from '../options/ini.js';
import { requiredField, wrapError, type Wrap } from './wrap-file.js';

function operand({ text, span }: IniEntry): string {
  if (text === '' || text.startsWith('-')) throw wrapError(`'${text}' is not a valid address or revision`, span);
  return text;
}

function depthArguments({ fields }: Wrap): string[] {
  const depth = fields.get('depth');
  if (depth && !/^[1-9]\d*$/.test(depth.text)) throw wrapError("'depth' must be a positive integer", depth.span);
  return depth ? [`--depth=${depth.text}`] : [];
}

/** Clones a `wrap-git` into a folder that does not exist yet. */
export function cloneWrap(host: Host, wrap: Wrap, folder: string): void {
  const [url, revision] = [operand(requiredField(wrap, 'url')), operand(requiredField(wrap, 'revision'))];
  const pushUrl = wrap.fields.get('push-url');
  const depth = depthArguments(wrap);
  // A setup that runs in a git hook must not act on the repository of that hook.
  const env = { ...host.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const attempt = (cwd: string, args: readonly string[]): string | undefined => {
    const { status, stderr, startError } = host.run({
      argv: ['git', '-c', 'protocol.ext.allow=never', ...args],
      cwd,
      env,
    });
    return status === 0 ? undefined : (startError ?? stderr.trim());
  };
  const git = (cwd: string, ...args: string[]): void => {
    const failure = attempt(cwd, args);
    if (failure !== undefined) throw wrapError(`git ${joinWords(args)} failed`, wrap.span, failure.split('\n'));
  };

  const isHead = revision.toLowerCase() === 'head';
  const isCommit = /^([0-9a-f]{40}|[0-9a-f]{64})$/i.test(revision);
  const byBranch = depth.length > 0 && !isHead && !isCommit;
  git(wrap.home, 'clone', '--quiet', ...depth, ...(byBranch ? [`--branch=${revision}`] : []), '--', url, folder);
  if (!isHead && !byBranch && attempt(folder, ['checkout', '--quiet', revision, '--']) !== undefined) {
    git(folder, 'fetch', '--quiet', ...depth, '--', 'origin', revision);
    git(folder, 'checkout', '--quiet', 'FETCH_HEAD', '--');
  }
  if (wrap.fields.get('clone-recursive')?.text.toLowerCase() === 'true') {
    git(folder, 'submodule', 'update', '--init', '--checkout', '--recursive', ...depth);
  }
  if (pushUrl) git(folder, 'remote', 'set-url', '--push', 'origin', operand(pushUrl));
}
