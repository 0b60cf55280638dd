import { isDict, isInteger, isList, type BuildObject, type Value } from '../../../values/value.js';
import { ArrayMethods } from './array.js';
import { BoolMethods } from './bool.js';
import { DictMethods } from './dict.js';
import { IntMethods } from './int.js';
import { StrMethods } from './str.js';

/** The object that has a value's methods. */
export function receiverFor(value: Value): BuildObject {
  if (typeof value === 'string') return new StrMethods(value);
  if (typeof value === 'boolean') return new BoolMethods(value);
  if (isInteger(value)) return new IntMethods(value);
  if (isList(value)) return new ArrayMethods(value);
  return isDict(value) ? new DictMethods(value) : value;
}
