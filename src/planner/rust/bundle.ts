import { createHash } from 'node:crypto';
import { basename, dirname } from 'node:path';
import { hasRustAbi } from '../../graph/crate.js';
import { isBuildTarget } from '../../graph/graph.js';
import type { TargetId } from '../../graph/inputs.js';
import { absorbedLibraries } from '../libraries.js';
import { objectsOf, planArchiveFile } from '../link.js';
import type { CrateContext } from './sources.js';

/** The code of other languages that goes into an rlib or a staticlib. */
export interface Bundle {
  readonly args: readonly string[];
  readonly archives: readonly string[];
  /** The libraries whose code is in it. */
  readonly members: readonly TargetId[];
}

/** rustc takes in only archives, so loose objects get one first. `inherited` is what the crates below already hold. */
export function planBundle(context: CrateContext, inherited: ReadonlySet<TargetId>): Bundle {
  const { planner, target } = context;
  const absorbed = absorbedLibraries(planner, target).filter((each) => !hasRustAbi(each) && !inherited.has(each.id));
  const archives = [
    ...absorbed.flatMap(({ crate, outputs }) => (crate ? outputs : [])),
    ...target.linkWhole.flatMap(({ target: id, path }) => (isBuildTarget(planner.target(id)) ? [] : [path])),
  ].map(planner.relative);
  const objects = objectsOf(planner, [...absorbed.filter(({ crate }) => !crate), target]);
  if (objects.length > 0) {
    // rustc takes two libraries of one name for the same.
    const tag = createHash('sha256').update(target.id).digest('hex').slice(0, 8);
    const archive = planner.relative(`${target.privateDir}/libobjects-${tag}.a`);
    planArchiveFile(context, archive, objects, false);
    archives.push(archive);
  }
  return {
    args: archives.flatMap((path) => [`-Lnative=${dirname(path)}`, `-lstatic:+verbatim=${basename(path)}`]),
    archives,
    members: absorbed.map(({ id }) => id),
  };
}
