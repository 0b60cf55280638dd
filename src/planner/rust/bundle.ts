import { basename, dirname } from 'node:path';
import { hasRustAbi } from '../../graph/crate.js';
import { isBuildTarget } from '../../graph/graph.js';
import { sha256 } from '../../host/digest.js';
import { absorbedLibraries } from '../libraries.js';
import { objectsOf, planArchiveFile } from '../link.js';
import { looseObjects, type Inheritance } from './externs.js';
import type { CrateContext } from './sources.js';

/** The code of other languages that goes into an rlib or a staticlib. */
export interface Bundle {
  readonly args: readonly string[];
  readonly archives: readonly string[];
  /** What the crate's users inherit. */
  readonly inheritance: Inheritance;
}

/**
 * rustc takes in only archives, so objects get one first. An rlib that stays in the build folder leaves its own objects
 * to the final link, where each goes in once and in full, however many targets have it.
 */
export function planBundle(context: CrateContext, below: Inheritance): Bundle {
  const { planner, target } = context;
  const absorbed = absorbedLibraries(planner, target).filter(
    (each) => !hasRustAbi(each) && !below.bundled.has(each.id),
  );
  const archives = [
    ...absorbed.flatMap(({ crate, outputs }) => (crate ? outputs : [])),
    ...target.linkWhole.flatMap(({ target: id, path }) => (isBuildTarget(planner.target(id)) ? [] : [path])),
  ].map(planner.relative);
  const loose = looseObjects(objectsOf(planner, [target]), below);
  const holdsLoose = target.crate.type === 'staticlib' || target.installDir !== undefined;
  const plain = absorbed.filter(({ crate }) => !crate);
  const objects = [...new Set([...objectsOf(planner, plain), ...(holdsLoose ? loose : [])])];
  if (objects.length > 0) {
    // rustc takes two libraries of one name for the same.
    const tag = sha256(target.id, 8);
    const archive = planner.relative(`${target.privateDir}/libobjects-${tag}.a`);
    planArchiveFile(context, archive, objects, false);
    archives.push(archive);
  }
  return {
    args: archives.flatMap((path) => [`-Lnative=${dirname(path)}`, `-lstatic:+verbatim=${basename(path)}`]),
    archives,
    inheritance: {
      ...below,
      bundled: new Set([...below.bundled, ...absorbed.map(({ id }) => id)]),
      objects: new Map([...below.objects, ...loose.map((object) => [object, holdsLoose] as const)]),
    },
  };
}
