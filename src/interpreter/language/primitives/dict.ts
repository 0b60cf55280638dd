import { compareText } from '../../../values/code-points.js';
import { missingKey } from '../../../values/operators.js';
import { signature, typedKwargs, type Args } from '../../../values/signature.js';
import { anything, str } from '../../../values/types.js';
import { type Dict, type List, type Value } from '../../../values/value.js';
import type { BuiltinCall } from '../../call.js';
import { DataMethods } from './data-methods.js';

const HAS_KEY = signature({ doc: 'Whether the dictionary has this key.', positional: { key: str }, returns: 'bool' });
const GET = signature({
  doc: 'The value for a key. Without that key it gives the fallback, or fails.',
  positional: { key: str, fallback: anything.optional() },
  keepArrays: true,
  returns: 'any',
});
const KEYS = signature({ doc: 'The keys, sorted.', returns: 'array[str]' });
const VALUES = signature({ doc: 'The values, in the order of their sorted keys.', returns: 'array', since: '1.10.0' });

export class DictMethods extends DataMethods<Dict> {
  readonly typeName = 'dict';

  @typedKwargs(HAS_KEY)
  hasKey(_call: BuiltinCall, { key }: Args<typeof HAS_KEY>): boolean {
    return this.subject.has(key);
  }

  @typedKwargs(GET)
  get(_call: BuiltinCall, { key, fallback }: Args<typeof GET>): Value {
    const value = this.subject.get(key) ?? fallback;
    if (value === undefined) throw missingKey(this.subject, key);
    return value;
  }

  @typedKwargs(KEYS)
  keys(): List {
    return [...this.subject.keys()].sort(compareText);
  }

  @typedKwargs(VALUES)
  values(): List {
    return [...this.subject].sort(([a], [b]) => compareText(a, b)).map(([, value]) => value);
  }
}
