import { compareText } from '../../../values/code-points.js';
import { missingKey } from '../../../values/operators.js';
import { signature, typedKwargs, type Args } from '../../../values/signature.js';
import { anything, str } from '../../../values/types.js';
import { BuildObject, type Dict, type List, type Value } from '../../../values/value.js';
import type { BuiltinCall } from '../../call.js';

const HAS_KEY = signature({ doc: 'Whether the dictionary has this key.', positional: { key: str }, returns: 'bool' });
const GET = signature({
  doc: 'The value for a key. Without that key it gives the fallback, or fails.',
  positional: { key: str, fallback: anything.optional() },
  keepArrays: true,
  returns: 'any',
});
const KEYS = signature({ doc: 'The keys, sorted.', returns: 'array[str]' });
const VALUES = signature({ doc: 'The values, in the order of their sorted keys.', returns: 'array', since: '1.10.0' });

export class DictMethods extends BuildObject {
  constructor(private readonly dict: Dict) {
    super();
  }

  get typeName(): string {
    return 'dict';
  }

  @typedKwargs(HAS_KEY)
  hasKey(_call: BuiltinCall, { key }: Args<typeof HAS_KEY>): boolean {
    return this.dict.has(key);
  }

  @typedKwargs(GET)
  get(_call: BuiltinCall, { key, fallback }: Args<typeof GET>): Value {
    const value = this.dict.get(key) ?? fallback;
    if (value === undefined) throw missingKey(this.dict, key);
    return value;
  }

  @typedKwargs(KEYS)
  keys(): List {
    return [...this.dict.keys()].sort(compareText);
  }

  @typedKwargs(VALUES)
  values(): List {
    return [...this.dict].sort(([a], [b]) => compareText(a, b)).map(([, value]) => value);
  }
}
