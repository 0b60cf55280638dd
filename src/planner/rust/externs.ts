import { dirname, join } from 'node:path';
import { hasRustAbi, isCrateTarget, type CrateTarget } from '../../graph/crate.js';
import type { TargetId } from '../../graph/inputs.js';
import type { CrateContext } from './sources.js';

/** A crate that another one names. */
export interface Extern {
  readonly name: string;
  readonly target: CrateTarget;
  readonly path: string;
}

/** What reaches a crate from all those below it. Each crate keeps its own, so that no walk is needed. */
export interface Inheritance {
  /** The folders of their libraries. */
  readonly folders: ReadonlySet<string>;
  /** The files of arguments that they have for their users. */
  readonly argumentFiles: ReadonlySet<string>;
  /** The libraries of other languages that they hold. */
  readonly bundled: ReadonlySet<TargetId>;
  /** Their object files, each with whether one of them holds it. Those that none holds are left to the final link. */
  readonly objects: ReadonlyMap<string, boolean>;
}

/** rustc refuses a library whose name ends in a version. */
function externPath({ outputs: [output = ''], aliases }: CrateTarget): string {
  const plain = aliases.at(-1);
  return plain ? join(dirname(output), plain.name) : output;
}

export function externsOf({ planner, target }: CrateContext): Extern[] {
  const renames = new Map(Object.entries(target.crate.renames));
  return [...target.linkWith, ...target.linkWhole]
    .map((library) => planner.target(library.target))
    .filter(isCrateTarget)
    .filter(hasRustAbi)
    .map((library) => {
      const { id, name, crate } = library;
      const known = renames.get(id) ?? renames.get(name) ?? renames.get(crate.name) ?? crate.name;
      return { name: known.replace(/[- .]/g, '_'), target: library, path: externPath(library) };
    });
}

export function inherit(externs: readonly Extern[], known: ReadonlyMap<TargetId, Inheritance>): Inheritance {
  const [folders, argumentFiles, bundled] = [new Set<string>(), new Set<string>(), new Set<TargetId>()];
  const objects = new Map<string, boolean>();
  for (const { target, path } of externs) {
    const below = known.get(target.id);
    folders.add(dirname(path));
    for (const folder of below?.folders ?? []) folders.add(folder);
    // What a macro links with is no part of its user.
    if (target.crate.type === 'proc-macro') continue;
    for (const file of below?.argumentFiles ?? []) argumentFiles.add(file);
    if (target.crate.late?.usersArgs) argumentFiles.add(target.crate.late.usersArgs.path);
    for (const id of below?.bundled ?? []) bundled.add(id);
    if (target.crate.type === 'dylib') continue;
    for (const [object, isHeld] of below?.objects ?? []) objects.set(object, isHeld || objects.get(object) === true);
  }
  return { folders, argumentFiles, bundled, objects };
}

/** Of a crate's own objects and those of the crates below it, the ones that are in no library yet. */
export function looseObjects(own: readonly string[], { objects }: Inheritance): string[] {
  return [...new Set([...own, ...objects.keys()])].filter((object) => objects.get(object) !== true);
}
