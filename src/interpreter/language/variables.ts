import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { Growth } from '../../values/extent.js';
import type { Dict, List, Value } from '../../values/value.js';

const MEBI = 2 ** 20;

/** V8 keeps a sum of strings as a tree of its parts, at 32 bytes each, until something reads it. */
function compactIfGrown(text: string, earlier: Value | undefined): void {
  if (typeof earlier === 'string' && Math.floor(text.length / MEBI) > Math.floor(earlier.length / MEBI)) /^/.test(text);
}

/** The place of one name, whether or not it has a value. Compiled code holds it, and so looks nothing up. */
export class Slot {
  /** Reading this is for a use that looks into the value and keeps no reference to it. */
  value: Value | undefined = undefined;
  isBuiltin = false;
  /** Nothing else refers to its array or dictionary, so `+=` may change that in place. */
  private isOwner = false;
  private growing: Growth | undefined = undefined;

  constructor(readonly name: string) {}

  /** The value, for a use that may keep it. */
  read(): Value | undefined {
    this.isOwner = false;
    return this.value;
  }

  write(value: Value | undefined, isOwner = false): void {
    if (this.isBuiltin) throw new BuildError(`'${this.name}' is built in, and cannot be assigned to`);
    if (typeof value === 'string' && value.length >= MEBI) compactIfGrown(value, this.value);
    this.value = value;
    this.isOwner = isOwner;
    this.growing = undefined;
  }

  /** The way to do `+=` without a copy, if the variable owns an array or a dictionary. */
  growth(): Growth | undefined {
    const { value } = this;
    if (!this.isOwner || typeof value !== 'object') return undefined;
    // Only `+` makes a variable an owner, and the only objects that it gives are arrays and dictionaries.
    return (this.growing ??= new Growth(value as List | Dict));
  }
}

/** The variables of one project. */
export class Variables {
  private readonly slots = new Map<string, Slot>();

  slot(name: string): Slot {
    let slot = this.slots.get(name);
    if (!slot) this.slots.set(name, (slot = new Slot(name)));
    return slot;
  }

  /** Defines a name such as `meson`. It cannot be assigned to, and `get_variable()` does not see it. */
  defineBuiltin(name: string, value: Value): void {
    const slot = this.slot(name);
    slot.value = value;
    slot.isBuiltin = true;
  }

  /** The names of the user's variables. */
  names(): Iterable<string> {
    return [...this.slots.keys()].filter((name) => this.has(name));
  }

  has(name: string): boolean {
    const slot = this.slots.get(name);
    return slot?.value !== undefined && !slot.isBuiltin;
  }

  /** The value of one of the user's variables. */
  get(name: string): Value | undefined {
    return this.has(name) ? this.slot(name).read() : undefined;
  }

  /** The value of any name, for a use that looks into it and keeps no reference to it. */
  peek(name: string): Value | undefined {
    return this.slots.get(name)?.value;
  }

  set(name: string, value: Value): void {
    this.slot(name).write(value);
  }

  delete(name: string): void {
    if (!this.has(name)) throw this.unknown(name);
    this.slot(name).write(undefined);
  }

  unknown(name: string): BuildError {
    if (this.slots.get(name)?.isBuiltin)
      return new BuildError(`'${name}' is built in, not a variable`, { value: name });
    const builtins = [...this.slots.values()].filter(({ isBuiltin }) => isBuiltin).map((slot) => slot.name);
    const notes = didYouMean(name, [...this.names(), ...builtins, 'true', 'false']);
    return new BuildError(`there is no variable '${name}'`, { value: name, notes });
  }
}
