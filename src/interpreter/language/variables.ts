import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { appendInPlace, mergeInPlace } from '../../values/operators.js';
import { isDict, isList, type Value } from '../../values/value.js';

interface Variable {
  value: Value;
  /** Nothing else refers to its array or dictionary, so `+=` may change that in place. */
  owned: boolean;
}

/** The variables of one project. */
export class Variables {
  private readonly variables = new Map<string, Variable>();
  private readonly builtins = new Map<string, Value>();

  /** Defines a name such as `meson`. It cannot be assigned to, and `get_variable()` does not see it. */
  defineBuiltin(name: string, value: Value): void {
    this.builtins.set(name, value);
  }

  names(): Iterable<string> {
    return this.variables.keys();
  }

  has(name: string): boolean {
    return this.variables.has(name);
  }

  /** The value of one of the user's variables. */
  get(name: string): Value | undefined {
    const variable = this.variables.get(name);
    if (variable) variable.owned = false;
    return variable?.value;
  }

  /** The value of any name in an expression. */
  read(name: string): Value | undefined {
    return this.get(name) ?? this.builtins.get(name);
  }

  /** Like `read`, for a use that looks into the value and keeps no reference to it. */
  peek(name: string): Value | undefined {
    return this.variables.get(name)?.value ?? this.builtins.get(name);
  }

  set(name: string, value: Value, owned = false): void {
    const variable = this.variables.get(name);
    if (variable) {
      variable.value = value;
      variable.owned = owned;
    } else if (this.builtins.has(name)) throw new BuildError(`'${name}' is built in, and cannot be assigned to`);
    else this.variables.set(name, { value, owned });
  }

  /** Does `+=` without a copy, if the variable owns an array or a dictionary that can take the addition. */
  extendInPlace(name: string, addition: Value): boolean {
    const variable = this.variables.get(name);
    if (!variable?.owned) return false;
    const { value } = variable;
    if (isList(value)) appendInPlace(value as Value[], addition);
    else if (isDict(value) && isDict(addition)) mergeInPlace(value as Map<string, Value>, addition);
    else return false;
    return true;
  }

  delete(name: string): void {
    if (!this.variables.delete(name)) throw this.unknown(name);
  }

  unknown(name: string): BuildError {
    if (this.builtins.has(name)) return new BuildError(`'${name}' is built in, not a variable`, { value: name });
    const notes = didYouMean(name, [...this.variables.keys(), ...this.builtins.keys(), 'true', 'false']);
    return new BuildError(`there is no variable '${name}'`, { value: name, notes });
  }
}
