import { BuildError } from '../../diagnostics/diagnostic.js';
import { joinAsPaths } from '../../values/operators.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { anything, int, objectOf, oneOf, str } from '../../values/types.js';
import { DEFAULT_ARGUMENT, Disabler, DISABLER, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { Evaluator } from './evaluator.js';
import { VARIABLE_NAME } from './expressions.js';
import { RangeObject } from './range.js';
import type { Variables } from './variables.js';

const GET_VARIABLE = signature({
  doc: 'The value of the variable with this name. Without one it gives the fallback, or fails.',
  positional: {
    name: oneOf(
      str,
      objectOf('disabler', () => Disabler),
    ),
    fallback: anything.optional(),
  },
  keepArrays: true,
  acceptsDisabler: true,
  returns: 'any',
});
const SET_VARIABLE = signature({
  doc: 'Assigns to the variable with this name.',
  positional: {
    name: str.check((name) => (VARIABLE_NAME.test(name) ? undefined : `must be the name of a variable, not '${name}'`)),
    value: anything,
  },
  keepArrays: true,
  acceptsDisabler: true,
});
const IS_VARIABLE = signature({ doc: 'Whether a variable has this name.', positional: { name: str }, returns: 'bool' });
const UNSET_VARIABLE = signature({
  doc: 'Removes the variable with this name, which must exist.',
  positional: { name: str },
  acceptsDisabler: true,
  since: '0.60.0',
});
const MAKE_DISABLER = signature({
  doc: 'A value that disables what uses it: a call or an operator gives a disabler too, and an `if` runs no branch. Its `found()` is `false`.',
  returns: 'disabler',
  since: '0.44.0',
});
const IS_DISABLER = signature({
  doc: 'Whether the value is a disabler.',
  positional: { value: anything },
  acceptsDisabler: true,
  returns: 'bool',
  since: '0.52.0',
});
const DEFAULT = signature({
  doc: 'A value that, given for a keyword argument, acts as if the keyword had been left out.',
  returns: 'default',
  since: '1.12.0',
});
const JOIN_PATHS = signature({
  doc: 'Joins the parts as `/` does. An absolute part drops those before it.',
  rest: str,
  minRest: 1,
  returns: 'str',
  since: '0.36.0',
});
const RANGE = signature({
  doc: 'The integers from `start` up to, but without, `stop`, for `foreach` and indexing. `range(n)` counts from 0 to n - 1.',
  positional: { start: int, stop: int.optional(), step: int.default(1) },
  returns: 'range',
  since: '0.58.0',
});

function variablesOf({ scope }: BuiltinCall): Variables {
  return scope.state.get(Evaluator).variables;
}

export class ValueFunctions {
  @typedKwargs(GET_VARIABLE)
  getVariable(call: BuiltinCall, { name, fallback }: Args<typeof GET_VARIABLE>): Value {
    if (typeof name !== 'string') return DISABLER;
    const value = variablesOf(call).get(name) ?? fallback;
    if (value === undefined) throw variablesOf(call).unknown(name);
    return value;
  }

  @typedKwargs(SET_VARIABLE)
  setVariable(call: BuiltinCall, { name, value }: Args<typeof SET_VARIABLE>): void {
    variablesOf(call).set(name, value);
  }

  @typedKwargs(IS_VARIABLE)
  isVariable(call: BuiltinCall, { name }: Args<typeof IS_VARIABLE>): boolean {
    return variablesOf(call).has(name);
  }

  @typedKwargs(UNSET_VARIABLE)
  unsetVariable(call: BuiltinCall, { name }: Args<typeof UNSET_VARIABLE>): void {
    variablesOf(call).delete(name);
  }

  @typedKwargs(MAKE_DISABLER)
  disabler(): Value {
    return DISABLER;
  }

  @typedKwargs(IS_DISABLER)
  isDisabler(_call: BuiltinCall, { value }: Args<typeof IS_DISABLER>): boolean {
    return value === DISABLER;
  }

  @typedKwargs(DEFAULT)
  default(): Value {
    return DEFAULT_ARGUMENT;
  }

  @typedKwargs(JOIN_PATHS)
  joinPaths(_call: BuiltinCall, { rest }: Args<typeof JOIN_PATHS>): string {
    return joinAsPaths(...rest);
  }

  @typedKwargs(RANGE)
  range(_call: BuiltinCall, { start, stop, step }: Args<typeof RANGE>): RangeObject {
    const [first, limit] = stop === undefined ? [0, start] : [start, stop];
    if (first < 0) throw new BuildError('range() cannot start below 0', { argument: 0 });
    if (limit < first) throw new BuildError(`range() cannot stop at ${limit}, before its start at ${first}`);
    if (step < 1) throw new BuildError('the step of range() must be at least 1', { argument: 2 });
    return new RangeObject(first, limit, step);
  }
}
