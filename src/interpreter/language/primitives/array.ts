import { BuildError } from '../../../diagnostics/diagnostic.js';
import { listHas, outOfBounds } from '../../../values/operators.js';
import { signature, typedKwargs, type Args } from '../../../values/signature.js';
import { anything, bigInt, int } from '../../../values/types.js';
import { flatten, isList, type List, type Value } from '../../../values/value.js';
import type { BuiltinCall } from '../../call.js';
import { DataMethods } from './data-methods.js';

const CONTAINS = signature({
  doc: 'Whether the array has this item. Unlike `in`, it also looks inside nested arrays.',
  positional: { item: anything },
  keepArrays: true,
  returns: 'bool',
});
const GET = signature({
  doc: 'The item at an index; a negative one counts from the end. Past either end it gives the fallback, or fails.',
  positional: { index: bigInt, fallback: anything.optional() },
  keepArrays: true,
  returns: 'any',
});
const LENGTH = signature({ doc: 'The number of items.', returns: 'int' });
const FLATTEN = signature({
  doc: 'The items, with each nested array replaced by its own.',
  returns: 'array',
  since: '1.9.0',
});
const SLICE = signature({
  doc: 'The items from `start` up to, but without, `stop`. Give both or neither; negative ones count from the end.',
  positional: { start: int.optional(), stop: int.optional() },
  keywords: {
    step: int
      .check((step) => (step === 0 ? 'must not be 0' : undefined))
      .default(1)
      .doc('The distance between items. A negative one walks backwards.'),
  },
  returns: 'array',
  since: '1.10.0',
});

function holdsAtAnyDepth(list: List, wanted: Value): boolean {
  return listHas(list, wanted) || list.some((item) => isList(item) && holdsAtAnyDepth(item, wanted));
}

/** No method gives the array itself, which its variable may later change in place. */
export class ArrayMethods extends DataMethods<List> {
  readonly typeName = 'array';

  @typedKwargs(CONTAINS)
  contains(_call: BuiltinCall, { item }: Args<typeof CONTAINS>): boolean {
    return holdsAtAnyDepth(this.subject, item);
  }

  @typedKwargs(GET)
  get(_call: BuiltinCall, { index, fallback }: Args<typeof GET>): Value {
    const item = this.subject.at(Number(index)) ?? fallback;
    if (item === undefined) throw outOfBounds(index, 'array', this.subject.length);
    return item;
  }

  @typedKwargs(LENGTH)
  length(): number {
    return this.subject.length;
  }

  @typedKwargs(FLATTEN)
  flatten(): List {
    return flatten([this.subject]);
  }

  @typedKwargs(SLICE)
  slice(_call: BuiltinCall, { start, stop, step }: Args<typeof SLICE>): List {
    if (start !== undefined && stop === undefined)
      throw new BuildError('array.slice() takes both start and stop, or neither');
    // Position p of an array is position -1 - p of its reverse, whichever end it counts from.
    const mirror = (position: number | undefined): number | undefined =>
      position === undefined ? undefined : -1 - position;
    const run =
      step > 0 ? this.subject.slice(start, stop) : this.subject.toReversed().slice(mirror(start), mirror(stop));
    return run.filter((_, index) => index % step === 0);
  }
}
