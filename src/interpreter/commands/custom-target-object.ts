import { BuildError } from '../../diagnostics/diagnostic.js';
import type { CustomTarget } from '../../graph/command-target.js';
import { signature, typedKwargs } from '../../values/signature.js';
import { objectOf, type Type } from '../../values/types.js';
import { isInteger, typeNameOf, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { TargetObject } from '../files/target-object.js';

const INDEX_FULL_PATH = signature({ doc: 'The absolute path of this output.', returns: 'str', since: '0.54.0' });
const FULL_PATH = signature({ doc: 'The absolute path of the first output.', returns: 'str' });
const TO_LIST = signature({ doc: 'One object for each output.', returns: 'array[custom_idx]', since: '0.54.0' });

/** One output of a custom target. */
export class CustomTargetIndex extends TargetObject<CustomTarget> {
  readonly typeName = 'custom_idx';

  constructor(
    node: CustomTarget,
    readonly path: string,
  ) {
    super(node, [path]);
  }

  @typedKwargs(INDEX_FULL_PATH)
  fullPath(): string {
    return this.path;
  }
}

/** What `custom_target()` gives. */
export class CustomTargetObject extends TargetObject<CustomTarget> {
  readonly typeName = 'custom_tgt';

  override itemAt(index: Value): CustomTargetIndex {
    if (!isInteger(index)) throw new BuildError(`the index of a custom target must be int, not ${typeNameOf(index)}`);
    const { name, outputs } = this.node;
    const path = outputs.at(Number(index));
    if (path !== undefined) return new CustomTargetIndex(this.node, path);
    throw new BuildError(`'${name}' has no output number ${index}: the last is number ${outputs.length - 1}`);
  }

  @typedKwargs(FULL_PATH)
  fullPath(call: BuiltinCall): string {
    if (this.outputs.length > 1) {
      call.warn(`'${this.node.name}' has several outputs, and this is the path of the first`, {
        notes: ['pick one by its index, as in [0].full_path()'],
      });
    }
    return this.itemAt(0).path;
  }

  @typedKwargs(TO_LIST)
  toList(): CustomTargetIndex[] {
    return this.node.outputs.map((path) => new CustomTargetIndex(this.node, path));
  }
}

export const customTarget: Type<CustomTargetObject> = objectOf('custom_tgt', () => CustomTargetObject);
export const customTargetIndex: Type<CustomTargetIndex> = objectOf('custom_idx', () => CustomTargetIndex);
