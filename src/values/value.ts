/** An integer is a `number` whenever that holds it exactly, so `===` compares two. */
export type Integer = number | bigint;
export type List = readonly Value[];
export type Dict = ReadonlyMap<string, Value>;
export type Value = string | boolean | Integer | List | Dict | BuildObject;

/** A value that is not plain data. Its methods are those marked with `@typedKwargs`. */
export abstract class BuildObject {
  /** The type's name in errors and in the reference. */
  abstract readonly typeName: string;

  /**
   * What `object[index]` gives, if the type can be indexed.
   * @internal
   */
  itemAt?(index: Value): Value;
  /**
   * What `foreach` walks over, if the type has items.
   * @internal
   */
  items?(): Iterable<Value>;
  /**
   * What `==` gives, if that is more than identity.
   * @internal
   */
  equals?(other: Value): boolean;
}

/** Makes whatever it touches a disabler too. */
export class Disabler extends BuildObject {
  readonly typeName = 'disabler';
}

/** Stands for a keyword argument that was not given. */
export class DefaultArgument extends BuildObject {
  readonly typeName = 'default';
}

export const DISABLER = new Disabler();
export const DEFAULT_ARGUMENT = new DefaultArgument();

export function isInteger(value: Value | undefined): value is Integer {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isList(value: unknown): value is List {
  return Array.isArray(value);
}

export function isDict(value: unknown): value is Dict {
  return value instanceof Map;
}

export function toInteger(value: bigint): Integer {
  const small = Number(value);
  return Number.isSafeInteger(small) ? small : value;
}

export function typeNameOf(value: Value): string {
  if (typeof value === 'string') return 'str';
  if (typeof value === 'boolean') return 'bool';
  if (isInteger(value)) return 'int';
  if (isList(value)) return 'array';
  return isDict(value) ? 'dict' : value.typeName;
}

function appendFlat(values: List, flat: Value[]): Value[] {
  for (const value of values) {
    if (isList(value)) appendFlat(value, flat);
    else flat.push(value);
  }
  return flat;
}

export function flatten(values: List): List {
  return values.some(isList) ? appendFlat(values, []) : values;
}

export function dictFrom(record: Readonly<Record<string, Value>>): Dict {
  return new Map(Object.entries(record));
}
