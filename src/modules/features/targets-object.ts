import {
  BuildObject,
  objectOf,
  signature,
  str,
  typedKwargs,
  type Args,
  type BuildTargetObject,
  type Call,
  type Type,
  type Value,
} from '../../interpreter/module-api.js';
import type { Feature } from './feature.js';
import { interestOfTarget } from './implication.js';

/** The sources of one call, compiled for one target. The baseline has no `features`. */
export interface Variant {
  readonly features?: readonly Feature[];
  readonly library: BuildTargetObject;
}

const targets: Type<TargetsObject> = objectOf('cpu_targets', () => TargetsObject);

const EXTEND = signature({
  doc: 'Adds the libraries of another `multi_targets()` call to this object, and gives this object.',
  returns: 'cpu_targets',
  positional: { other: targets },
});

const STATIC_LIB = signature({
  doc: 'One static library of all the objects: the baseline first, then by rising interest. With no targets it gives `[]`.',
  returns: 'lib | array',
  positional: { name: str },
});

/** What `features.multi_targets()` gives. */
export class TargetsObject extends BuildObject {
  readonly typeName = 'cpu_targets';

  constructor(private variants: readonly Variant[]) {
    super();
  }

  /** Of several copies of an inline function, the linker keeps the first, so that must be the one that runs anywhere. */
  private inLinkOrder(): BuildTargetObject[] {
    const groups = new Map<string, { interest: number; libraries: BuildTargetObject[] }>();
    for (const { features, library } of this.variants) {
      const key = String(features?.map(({ serial }) => serial).sort());
      const group = groups.get(key) ?? { interest: features ? interestOfTarget(features) : -Infinity, libraries: [] };
      group.libraries.push(library);
      groups.set(key, group);
    }
    return [...groups.values()].sort((a, b) => a.interest - b.interest).flatMap(({ libraries }) => libraries);
  }

  @typedKwargs(EXTEND)
  extend(_call: Call, { other }: Args<typeof EXTEND>): this {
    this.variants = [...new Set([...this.variants, ...other.variants])];
    return this;
  }

  @typedKwargs(STATIC_LIB)
  staticLib(call: Call, { name }: Args<typeof STATIC_LIB>): Value | undefined {
    const libraries = this.inLinkOrder();
    if (libraries.length === 0) return [];
    const native = libraries.some(({ node }) => node.machine === 'build');
    return call.project.invoke('static_library', [name], { link_whole: libraries, native: native || undefined });
  }
}
