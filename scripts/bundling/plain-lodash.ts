// What Chevrotain 11 uses of lodash, as far as it uses it, on the language's own functions. The command's bundles take
// this in its place, as lodash's generality is a third of the time that the parser needs to start.
// Chevrotain 12 has made the same change, but needs Node 22.

type Collection<T> = readonly T[] | Readonly<Record<string, T>> | null | undefined;
type Visitor<T, R = unknown> = (item: T, key: number | string) => R;

export const { assign } = Object;
export const { isArray } = Array;

export const identity = <T>(value: T): T => value;
export const noop = (): void => {};
export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isObject = (value: unknown): boolean => Object(value) === value;
export const isRegExp = (value: unknown): boolean => value instanceof RegExp;
export const isString = (value: unknown): boolean => typeof value === 'string';
export const isUndefined = (value: unknown): boolean => value === undefined;
export const upperFirst = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const keys = (object: object | undefined): string[] => Object.keys(object ?? {});
export const values = <T>(collection: Collection<T>): T[] => Object.values(collection ?? []);
export const has = (object: object | undefined, key: string): boolean => Object.hasOwn(object ?? {}, key);
export const clone = (value: object): object => (isArray(value) ? value.slice() : { ...value });
export const defaults = (given: object, others: object): object => ({
  ...others,
  ...pickBy(given, (value) => value !== undefined),
});

const items = <T>(collection: Collection<T>): readonly T[] => (isArray(collection) ? collection : values(collection));

export const isEmpty = (collection: Collection<unknown>): boolean => items(collection).length === 0;
export const includes = <T>(collection: Collection<T>, item: T): boolean => items(collection).includes(item);
export const every = <T>(collection: Collection<T>, test: Visitor<T>): boolean => items(collection).every(test);
export const some = <T>(collection: Collection<T>, test: Visitor<T>): boolean => items(collection).some(test);
export const find = <T>(collection: Collection<T>, test: Visitor<T>): T | undefined => items(collection).find(test);
export const filter = <T>(collection: Collection<T>, test: Visitor<T>): T[] => items(collection).filter(test);
export const reject = <T>(list: Collection<T>, test: Visitor<T>): T[] => filter(list, (item, key) => !test(item, key));
export const flatMap = <T>(collection: Collection<T>, change: Visitor<T>): unknown[] => map(collection, change).flat();

export const first = <T>(list?: readonly T[]): T | undefined => list?.[0];
export const last = <T>(list?: readonly T[]): T | undefined => list?.at(-1);
export const indexOf = <T>(list: readonly T[], item: T): number => list.indexOf(item);
export const compact = <T>(list: readonly T[]): T[] => list.filter(Boolean);
export const difference = <T>(list: readonly T[], other: readonly T[]): T[] =>
  list.filter((item) => !other.includes(item));
export const drop = <T>(list: readonly T[], count = 1): T[] => list.slice(count);
export const dropRight = <T>(list: readonly T[], count = 1): T[] => list.slice(0, Math.max(list.length - count, 0));
export const flatten = (list: readonly unknown[]): unknown[] => list.flat();
export const uniq = <T>(list: readonly T[]): T[] => [...new Set(list)];

/** It stops when the visitor gives `false`. */
export function forEach<T>(collection: Collection<T>, visit: Visitor<T>): void {
  const names = isArray(collection) ? undefined : keys(collection ?? undefined);
  const members = items(collection);
  for (let index = 0, { length } = members; index < length; index++) {
    if (visit(members[index] as T, names?.[index] ?? index) === false) return;
  }
}

export function map<T, R>(collection: Collection<T>, change: Visitor<T, R>): R[] {
  const results: R[] = [];
  forEach(collection, (item, key) => results.push(change(item, key)));
  return results;
}

export function reduce<T, R>(collection: Collection<T>, add: (sum: R, item: T, key: number | string) => R, sum: R): R {
  forEach(collection, (item, key) => void (sum = add(sum, item, key)));
  return sum;
}

export function groupBy<T>(collection: Collection<T>, keyOf: (item: T) => string): Record<string, T[]> {
  const groups: Record<string, T[]> = {};
  for (const item of items(collection)) (groups[keyOf(item)] ??= []).push(item);
  return groups;
}

export function pickBy(object: object | undefined, test: (value: unknown) => boolean): object {
  return Object.fromEntries(Object.entries(object ?? {}).filter((entry) => test(entry[1])));
}
