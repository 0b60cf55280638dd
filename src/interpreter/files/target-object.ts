import type { Target } from '../../graph/graph.js';
import type { OutputInput } from '../../graph/inputs.js';
import { MISMATCH, objectOf, Type } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';

/** Any target, or one output of a custom target. */
export abstract class TargetObject<T extends Target = Target> extends BuildObject {
  readonly outputs: readonly OutputInput[];

  constructor(
    readonly node: T,
    paths: readonly string[] = node.outputs,
  ) {
    super();
    this.outputs = paths.map((path) => ({ kind: 'output', target: node.id, path }));
  }
}

export const anyTarget: Type<TargetObject> = objectOf<TargetObject>('tgt', () => TargetObject);

/** A target that makes files, which run and alias targets do not. */
export const buildOutput: Type<TargetObject> = new Type<TargetObject>('build_tgt | custom_tgt | custom_idx', (value) =>
  value instanceof TargetObject && value.outputs.length > 0 ? (value as TargetObject) : MISMATCH,
);
