import { relative } from 'node:path';
import type { Compilation } from '../graph/build-target.js';
import { sourceKey, type ObjectsInput } from '../graph/inputs.js';
import { nodeWithId } from '../graph/lookup.js';
import type { Planner } from './planner.js';

interface CompiledObject {
  readonly path: string;
  /** The path as commands name it. */
  readonly name: string;
  /** The source files or generated lists that it is made from. */
  readonly origins: readonly string[];
}

/** The outcome of planning a target's compiles. Paths are absolute. */
export interface CompiledTarget {
  readonly objects: readonly CompiledObject[];
  /** Objects that it was given. */
  readonly givenObjects: readonly string[];
  /** Libraries that custom targets among its sources make. */
  readonly libraries: readonly string[];
  /** What its generators make that is neither compiled nor linked, with the same of the libraries that it uses. */
  readonly generatorHeaders: readonly string[];
}

/** File systems allow 255 bytes, and the suffixes of an object and its depfile come on top. */
const LONGEST_NAME = 200;

/** Names the files that a target makes from its sources, in its private folder, so that no two are the same. */
export class PrivateNames {
  private readonly taken = new Set<string>();

  constructor(private readonly target: Compilation) {}

  /** The source's path with underscores for slashes. A number sets apart `net/io.c` and `net_io.c`. */
  from(source: string, isGenerated: boolean, suffix: string): string {
    const { sourceDir, privateDir } = this.target;
    const base = isGenerated ? privateDir : sourceDir;
    const path =
      source[base.length] === '/' && source.startsWith(base) ? source.slice(base.length + 1) : relative(base, source);
    let stem = `${isGenerated ? 'meson-generated_' : ''}${path.replaceAll('/', '_')}`;
    while (stem.length > LONGEST_NAME / 3 && Buffer.byteLength(stem) > LONGEST_NAME)
      stem = [...stem].slice(10).join('');
    let name = stem + suffix;
    for (let count = 2; this.taken.has(name); count++) name = `${stem}.${count}${suffix}`;
    this.taken.add(name);
    return name;
  }
}

/** The absolute paths of objects of a target that has been planned. */
export function objectPaths(planner: Planner, { target, sources, recursive }: ObjectsInput): string[] {
  const { objects, givenObjects } = nodeWithId(planner.compiled, target);
  const wanted = sources && new Set(sources.map(sourceKey));
  const own = objects.filter(({ origins }) => !wanted || origins.some((origin) => wanted.has(origin)));
  return [...(recursive ? givenObjects : []), ...own.map(({ path }) => path)];
}
