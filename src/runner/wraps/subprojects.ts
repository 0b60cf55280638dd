import { BuildError } from '../../diagnostics/diagnostic.js';
import { runAttached } from '../../host/processes/attached-process.js';
import type { Host } from '../../host/host.js';
import { ensureWrap, fetchWrap, folderOf, hasSource, resetWrap, stampOf } from '../../wrap/fetch.js';
import { resolveRevision } from '../../wrap/git.js';
import { hasLocalWork } from '../../wrap/purge.js';
import type { Wrap } from '../../wrap/wrap-file.js';
import type { RunContext } from '../output.js';
import { forEach, onlinePolicy, selectWraps, subprojectsFolder, type Selection } from './selection.js';

interface Subproject {
  readonly name: string;
  readonly wrap: Wrap;
  readonly folder: string;
}

function selectSubprojects(host: Host, selection: Selection): Subproject[] {
  const home = subprojectsFolder(host, selection.sourcedir);
  return selectWraps(host, selection).map((wrap) => ({ name: wrap.name, wrap, folder: folderOf(host, wrap, home) }));
}

/** A redirect leads into another subproject, so it is read, and fetched, after that one. */
function* fetchable(host: Host, selection: Selection): Generator<Subproject> {
  const seen = new Set<string>();
  for (;;) {
    const open = selectSubprojects(host, selection).filter(({ name, wrap }) => !seen.has(name) && hasSource(wrap));
    if (open.length === 0) return;
    const fewestRedirects = Math.min(...open.map(({ wrap }) => wrap.files.length));
    for (const subproject of open.filter(({ wrap }) => wrap.files.length === fewestRedirects)) {
      seen.add(subproject.name);
      yield subproject;
    }
  }
}

export function downloadSubprojects(context: RunContext, selection: Selection): Promise<number> {
  const { host, output } = context;
  return forEach(context, fetchable(host, selection), ({ name, wrap, folder }) => {
    if (host.status(folder)) return output.line(`${name}: already there`);
    fetchWrap(host, wrap, folder, onlinePolicy(context));
    output.line(`${name}: fetched`);
  });
}

const UPDATE_OUTCOMES = {
  fetched: 'fetched',
  refreshed: 'updated',
  current: 'up to date',
  foreign: 'left alone, since kaon did not fetch it; --reset sets it aside and fetches it',
} as const;

export function updateSubprojects(context: RunContext, selection: Selection, reset: boolean): Promise<number> {
  const { host, output } = context;
  return forEach(context, fetchable(host, selection), ({ name, wrap, folder }) => {
    const stamp = stampOf(host, folder);
    const policy = onlinePolicy(context);
    if (reset && host.status(folder) && (!stamp || hasLocalWork(host, wrap, folder, stamp))) {
      return output.line(`${name}: reset; the earlier tree is in ${resetWrap(host, wrap, folder, policy)}`);
    }
    const commit = wrap.kind === 'git' && stamp?.git ? resolveRevision(host, wrap) : undefined;
    output.line(`${name}: ${UPDATE_OUTCOMES[ensureWrap(host, wrap, folder, { ...policy, commit })]}`);
  });
}

export function runInSubprojects(context: RunContext, selection: Selection, argv: readonly string[]): Promise<number> {
  const { host, output } = context;
  const SIGINT_STATUS = -2;
  let interrupted = false;
  return forEach(context, selectSubprojects(host, selection), async ({ name, folder }) => {
    if (interrupted) return;
    if (!host.status(folder)) return output.line(`${name}: not fetched`);
    output.line(output.colors.bold(`${name}:`));
    const { status, startError } = await runAttached({ argv, cwd: folder, env: host.env });
    interrupted = status === SIGINT_STATUS;
    if (startError) throw new BuildError(`cannot run '${argv[0]}': ${startError}`);
    if (status !== 0) throw new BuildError(`'${argv[0]}' ended with status ${status} in '${name}'`);
  });
}
