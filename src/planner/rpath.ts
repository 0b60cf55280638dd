import { dirname, isAbsolute, normalize, relative } from 'node:path';
import type { BuildTarget } from '../graph/build-target.js';
import { isBuildTarget } from '../graph/graph.js';
import type { TargetId } from '../graph/inputs.js';
import { concatMap } from '../graph/lists.js';
import type { NodeLookup } from '../graph/lookup.js';
import { dependenciesOf, linkedLibraries, runtimeLibraries, type LinkedLibraries } from './libraries.js';

const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib)$/;
/** Where the loader looks by itself, and where compilers keep their own libraries. */
const SYSTEM_FOLDER = /^(\/usr(\/[^/]+-linux-[^/]+)?)?\/lib(32|64|x32)?(\/[^/]+-linux-[^/]+|\/gcc(-cross)?\/.*)?$/;

function splitRpath(rpath: string): string[] {
  return rpath.split(':').filter((entry) => entry !== '');
}

/** The folders of the shared libraries that dependencies name by path, but for those that need no rpath from kaon. */
function dependencyFolders(nodes: NodeLookup, users: readonly BuildTarget[]): string[] {
  const linkArgs = concatMap(dependenciesOf(users), (id) => nodes.dependency(id).linkArgs);
  if (linkArgs.length === 0) return [];
  const named = new Set(linkArgs.flatMap((arg) => splitRpath(/^-Wl,(?:-rpath[=,]|-R,?)([^,]+)/.exec(arg)?.[1] ?? '')));
  return linkArgs
    .filter((arg) => isAbsolute(arg) && SHARED_LIBRARY.test(arg))
    .map((path) => dirname(normalize(path)))
    .filter((folder) => !SYSTEM_FOLDER.test(folder) && !named.has(folder));
}

/** What lets a target run from the build folder. Installing takes these out again. */
export function buildRpaths(
  nodes: NodeLookup,
  target: BuildTarget,
  { archives } = linkedLibraries(nodes, target),
): string[] {
  if (target.kind === 'static_library') return [];
  const origin = dirname(target.outputs[0] ?? '');
  const built = runtimeLibraries(nodes, target).map(({ path }) => `$ORIGIN/${relative(origin, dirname(path))}`);
  return [...new Set([...built, ...dependencyFolders(nodes, [target, ...archives]), ...splitRpath(target.buildRpath)])];
}

export function installRpaths(target: BuildTarget): string[] {
  return splitRpath(target.installRpath);
}

/** The rpath to link with. It is padded, so that installing can write the final one in its place. */
export function linkedRpath(nodes: NodeLookup, target: BuildTarget, linked: LinkedLibraries): string {
  const rpath = buildRpaths(nodes, target, linked).join(':');
  const missing = Buffer.byteLength(target.installRpath) - Buffer.byteLength(rpath);
  return missing > 0 ? `${rpath}${rpath && ':'}${'X'.repeat(missing)}` : rpath;
}

/** The folders of the shared libraries of this build that these targets load. */
export function runtimeLibraryDirs(nodes: NodeLookup, ids: readonly TargetId[]): string[] {
  const targets = ids.map((id) => nodes.target(id)).filter(isBuildTarget);
  return [...new Set(targets.flatMap((target) => runtimeLibraries(nodes, target).map(({ path }) => dirname(path))))];
}
