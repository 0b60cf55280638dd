import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { ArgsOf, Parameters } from '../../values/signature.js';
import { describeType, dict, MISMATCH, type Type } from '../../values/types.js';

/** A dictionary with known keys, each optional and of its own type. */
export function recordOf<const P extends Parameters>(fields: P): Type<ArgsOf<P>> {
  return dict.map((given, reading) => {
    const { label, argument } = reading;
    const names = Object.keys(fields);
    for (const key of given.keys()) {
      if (names.includes(key)) continue;
      const notes = [...didYouMean(key, names), `the keys are ${names.join(', ')}`];
      throw new BuildError(`${label} has the unknown key '${key}'`, { argument, value: key, notes });
    }
    const entries = Object.entries(fields).map(([key, type]) => {
      const value = given.get(key);
      if (value === undefined) return [key, type.traits.fallback];
      const result = type.read(value, reading);
      if (result !== MISMATCH) return [key, result];
      throw new BuildError(`'${key}' in ${label} must be ${type.name}, not ${describeType(value)}`, { argument });
    });
    return Object.fromEntries(entries) as ArgsOf<P>;
  });
}
