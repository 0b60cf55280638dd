import type { Dependency } from '../../graph/dependency.js';
import { signature, typedKwargs } from '../../values/signature.js';
import { objectOf, type Type } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';

const FOUND = signature({ doc: 'Whether the dependency was found.', returns: 'bool' });

/** Made from a node: `new DependencyObject(call.build.graph.addDependency(fields, call.span))`. */
export class DependencyObject extends BuildObject {
  readonly typeName = 'dep';

  constructor(readonly node: Dependency) {
    super();
  }

  @typedKwargs(FOUND)
  found(): boolean {
    return this.node.found;
  }
}

export const dependency: Type<DependencyObject> = objectOf('dep', () => DependencyObject);
