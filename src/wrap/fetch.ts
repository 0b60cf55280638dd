import { basename, dirname, join } from 'node:path';
import { sha256 } from '../host/digest.js';
import type { Host } from '../host/host.js';
import { ARCHIVE_ROLES, packageCache } from './archive.js';
import { buildWrapTree } from './build-tree.js';
import { CloneHistory } from './git-work.js';
import { carryOver, LocalEditsError } from './local-edits.js';
import type { FetchPolicy } from './policy.js';
import { recipeOf } from './recipe.js';
import { isUnsettled, replaceFolder, withFolder } from './staging.js';
import { readStamp, writeStamp, type Stamp } from './stamp.js';
import { copyTree, digestTree } from './tree.js';
import type { Wrap } from './wrap-file.js';

export { buildWrapTree, type FetchPolicy };

export function originOf({ fields }: Wrap): string {
  return sha256(JSON.stringify([fields.get('url')?.text, fields.get('revision')?.text]));
}

/** Where a wrap's folder is, or would go: beside the wrap if it is there, else among the main project's. */
export function folderOf(host: Host, wrap: Wrap, mainHome: string): string {
  const besideWrap = join(wrap.home, wrap.directory);
  return host.status(besideWrap) ? besideWrap : join(mainHome, wrap.directory);
}

/** Whether a wrap says where its sources come from. One that does not only describes a folder. */
export function hasSource({ kind, fields }: Wrap): boolean {
  return kind === 'file' ? fields.has('source_filename') : kind !== 'folder';
}

/** A link leads to a folder that is the user's, whatever it holds. */
export function stampOf(host: Host, folder: string): Stamp | undefined {
  return host.status(folder, { followLinks: false })?.kind === 'directory' ? readStamp(host, folder) : undefined;
}

/** `earlier` is the stamp of the clone whose repository the folder holds already. */
function stampedTree(host: Host, wrap: Wrap, folder: string, policy: FetchPolicy, earlier?: Stamp): Stamp {
  const known = new Set(earlier && new CloneHistory(host, wrap, folder).tips());
  const recipe = recipeOf(host, wrap).digest;
  const { commit } = buildWrapTree(host, wrap, folder, policy);
  const archives = ARCHIVE_ROLES.flatMap((role) => wrap.fields.get(`${role}_hash`)?.text.toLowerCase() ?? []);
  const git = commit === undefined ? undefined : { origin: originOf(wrap), commit };
  const arrived = git ? new CloneHistory(host, wrap, folder).tips().filter((tip) => !known.has(tip)) : [];
  const fetched = [...new Set([...(earlier?.fetched ?? []), ...arrived])];
  const stamp = {
    wrap: wrap.name,
    directory: wrap.directory,
    recipe,
    archives,
    git,
    fetched,
    files: digestTree(host, folder),
  };
  writeStamp(host, folder, stamp);
  return stamp;
}

function withCache(host: Host, destination: string, policy: FetchPolicy): FetchPolicy {
  return { cache: packageCache(host, { home: dirname(destination) }), trustsUnpacked: true, ...policy };
}

function fetchAnew(host: Host, wrap: Wrap, destination: string, policy: FetchPolicy, keepAs?: string): void {
  const fill = (next: string): Stamp => stampedTree(host, wrap, next, withCache(host, destination, policy));
  replaceFolder(host, destination, fill, keepAs);
}

/** Makes a wrap's folder, unless it is there. It appears whole, with its overlay and diffs, or not at all. */
export function fetchWrap(host: Host, wrap: Wrap, destination: string, policy: FetchPolicy): void {
  withFolder(host, destination, policy.status, () => {
    if (!host.status(destination)) fetchAnew(host, wrap, destination, policy);
  });
}

function refresh(host: Host, wrap: Wrap, destination: string, earlier: Stamp, policy: FetchPolicy): void {
  const assertNone = (lost: readonly string[]): void => {
    if (lost.length === 0) return;
    throw new LocalEditsError(
      `refreshing '${wrap.name}' from its wrap would lose local edits in '${destination}'`,
      lost,
      `undo them, make them a diff of the wrap, or set them aside with 'kaon subprojects update --reset ${wrap.name}'`,
    );
  };
  const repository = join(destination, '.git');
  const keepsRepository = wrap.kind === 'git' && host.status(repository)?.kind === 'directory';
  const history = new CloneHistory(host, wrap, destination);
  if (keepsRepository) assertNone(history.lostByCheckout(earlier.fetched));
  else if (host.status(repository)) assertNone(earlier.git ? history.lostByRemoval(earlier.fetched) : ['added: .git']);
  policy.status(`Refreshing ${wrap.name}`);
  replaceFolder(host, destination, (folder) => {
    if (keepsRepository) copyTree(host, repository, join(folder, '.git'));
    const superseded = earlier.archives;
    // An unpacked folder in the cache cannot be told from the one of the earlier hash.
    const hash = wrap.fields.get('source_hash')?.text.toLowerCase();
    const trustsUnpacked = hash === undefined || superseded.includes(hash);
    const own = withCache(host, destination, { ...policy, superseded, trustsUnpacked });
    const { files } = stampedTree(host, wrap, folder, own, keepsRepository ? earlier : undefined);
    assertNone(carryOver(host, { folder: destination, files: earlier.files }, { folder, files }));
  });
}

function isStale(host: Host, wrap: Wrap, stamp: Stamp, { commit }: FetchPolicy): boolean {
  // Two wraps may name one folder, and then the one that fetched it decides.
  if (stamp.wrap !== wrap.name || !hasSource(wrap)) return false;
  const hasMoved = commit !== undefined && stamp.git !== undefined && !stamp.git.commit.startsWith(commit);
  return hasMoved || stamp.recipe !== recipeOf(host, wrap).digest;
}

export type FetchOutcome = 'fetched' | 'refreshed' | 'current' | 'foreign';

/**
 * Fetches a wrap's folder if it is missing, and refreshes it if the wrap or a patch has changed since. A folder that
 * kaon did not fetch is `foreign`, and is left alone.
 */
export function ensureWrap(host: Host, wrap: Wrap, destination: string, policy: FetchPolicy): FetchOutcome {
  const survey = (): FetchOutcome | Stamp => {
    if (!host.status(destination)) return 'fetched';
    const stamp = stampOf(host, destination);
    if (!stamp) return 'foreign';
    return isStale(host, wrap, stamp, policy) ? stamp : 'current';
  };
  // With nothing to do, nothing is written, so the source tree may be read-only.
  const glance = survey();
  if ((glance === 'current' || glance === 'foreign') && !isUnsettled(host, destination)) return glance;
  return withFolder(host, destination, policy.status, () => {
    const state = survey();
    if (state === 'fetched') fetchAnew(host, wrap, destination, policy);
    if (typeof state === 'string') return state;
    // An edited patch does not move a clone to the newest commit of its branch.
    const commit = policy.commit ?? (state.git?.origin === originOf(wrap) ? state.git.commit : undefined);
    refresh(host, wrap, destination, state, { ...policy, commit });
    return 'refreshed';
  });
}

/** Fetches a wrap afresh. What its folder held is not deleted but moved, and this gives where to. */
export function resetWrap(host: Host, wrap: Wrap, destination: string, policy: FetchPolicy): string {
  const shelf = join(dirname(destination), 'packagecache', 'set-aside');
  return withFolder(host, destination, policy.status, () => {
    host.makeDirectory(shelf);
    const taken = host.list(shelf);
    let number = 1;
    while (taken.includes(`${basename(destination)}.${number}`)) number++;
    const keepAs = join(shelf, `${basename(destination)}.${number}`);
    fetchAnew(host, wrap, destination, { ...policy, superseded: stampOf(host, destination)?.archives }, keepAs);
    return keepAs;
  });
}
