import type { BuildTarget } from '../graph/build-target.js';
import { isCrateTarget } from '../graph/crate.js';
import type { DependencyId } from '../graph/dependency.js';
import { isBuildTarget, type Target } from '../graph/graph.js';
import type { LibraryInput } from '../graph/inputs.js';
import type { NodeLookup } from '../graph/lookup.js';

function isStatic(target: Target): target is BuildTarget {
  return target.kind === 'static_library';
}

/** Visits the libraries of a target, depth first, and goes on below each one for which `visit` says so. */
function walkLibraries(
  nodes: NodeLookup,
  root: BuildTarget,
  visit: (library: LibraryInput, target: Target, user: BuildTarget, whole: boolean) => boolean,
): void {
  const entered = new Set<Target>();
  const path = [{ user: root, next: 0 }];
  for (let step = path.at(-1); step; step = path[path.length - 1]) {
    const { user } = step;
    const index = step.next++;
    const whole = index >= user.linkWith.length;
    const library = whole ? user.linkWhole[index - user.linkWith.length] : user.linkWith[index];
    if (!library) {
      path.pop();
      continue;
    }
    const target = nodes.target(library.target);
    // A macro is loaded by the compiler, and is no part of what is built.
    if (isCrateTarget(target) && target.crate.type === 'proc-macro') continue;
    if (!visit(library, target, user, whole) || entered.has(target) || !isBuildTarget(target)) continue;
    entered.add(target);
    path.push({ user: target, next: 0 });
  }
}

/**
 * The static libraries whose objects go into this one: those linked whole and, when it is installed, those that are
 * not, since its users would have no other way to get them.
 */
export function absorbedLibraries(nodes: NodeLookup, archive: BuildTarget): BuildTarget[] {
  if (archive.linkWhole.length === 0 && archive.installDir === undefined) return [];
  const absorbed = new Set<BuildTarget>();
  walkLibraries(nodes, archive, (_library, target, _user, whole) => {
    if (!isStatic(target) || !(whole || (archive.installDir !== undefined && target.installDir === undefined)))
      return false;
    absorbed.add(target);
    return true;
  });
  return [...absorbed];
}

export interface LinkedLibraries {
  /** For the command line: the target's own libraries, and all that its static ones need. */
  readonly libraries: readonly LibraryInput[];
  /** Every static library whose code ends up in the target. */
  readonly archives: readonly BuildTarget[];
}

export function linkedLibraries(nodes: NodeLookup, root: BuildTarget): LinkedLibraries {
  const libraries = new Map<string, LibraryInput>();
  const archives = new Set<BuildTarget>();
  walkLibraries(nodes, root, (library, target, user, whole) => {
    const isInUser =
      user !== root && isStatic(target) && user.installDir !== undefined && target.installDir === undefined;
    if (!whole && !isInUser) libraries.set(library.path, library);
    if (isStatic(target)) archives.add(target);
    return isStatic(target);
  });
  return { libraries: [...libraries.values()], archives: [...archives] };
}

/** A program's link and each of its tests ask the same. */
const loadedWith = new WeakMap<BuildTarget, readonly LibraryInput[]>();

/** Every library that is loaded with this target when it runs, direct or not. */
export function runtimeLibraries(nodes: NodeLookup, root: BuildTarget): readonly LibraryInput[] {
  const known = loadedWith.get(root);
  if (known) return known;
  const libraries = new Map<string, LibraryInput>();
  walkLibraries(nodes, root, (library, target) => {
    if (!isStatic(target) && !/\.(a|lib)$/.test(library.path)) libraries.set(library.path, library);
    return true;
  });
  const found = [...libraries.values()];
  loadedWith.set(root, found);
  return found;
}

/** The dependencies of these targets, each once. */
export function dependenciesOf(targets: readonly BuildTarget[]): Set<DependencyId> {
  const ids = new Set<DependencyId>();
  for (const { dependencies } of targets) for (const id of dependencies) ids.add(id);
  return ids;
}
