import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import {
  flatten,
  isDict,
  isInteger,
  isList,
  typeNameOf,
  type BuildObject,
  type Dict,
  type Integer,
  type List,
  type Value,
} from './value.js';

/** Hears of each use of something that has a version, to compare it with the project's `meson_version`. */
export interface VersionNotices {
  usesNewFeature(what: string, since: string, argument?: string | number): void;
  usesDeprecated(what: string, since: string, advice?: string, argument?: string | number): void;
  /** Something that only ever worked by accident. It gets a warning whichever version the project asks for. */
  usesAccident(what: string, advice: string, argument?: string | number): void;
  /** Something that Meson does not accept. It is an error under `--portable`. */
  usesExtension(what: string, argument?: string | number): void;
}

export interface Versioned {
  readonly since?: string;
  readonly deprecated?: { readonly since: string; readonly advice?: string };
  /**
   * Meson does not have it.
   * @internal
   */
  readonly extension?: boolean;
}

export interface Traits extends Versioned {
  readonly doc?: string;
  readonly optional?: boolean;
  readonly fallback?: unknown;
  /** @internal What a compound type is made of, for those who have no value to read. Any other is told by its name. */
  readonly parts?: { readonly kind: 'oneOf' | 'listOf' | 'dictOf'; readonly types: readonly Type<unknown>[] };
}

export function isVersioned({ since, deprecated, extension }: Versioned): boolean {
  return since !== undefined || deprecated !== undefined || extension === true;
}

export function noticeVersions(
  item: Versioned,
  what: string,
  notices: VersionNotices,
  argument?: string | number,
): void {
  if (item.since) notices.usesNewFeature(what, item.since, argument);
  if (item.deprecated) notices.usesDeprecated(what, item.deprecated.since, item.deprecated.advice, argument);
  if (item.extension) notices.usesExtension(what, argument);
}

/** The argument that is being read. */
export interface Reading {
  /** @internal */
  readonly notices: VersionNotices;
  /** @internal */
  readonly argument: string | number;
  /** For messages: `executable() keyword argument 'install'`. */
  readonly label: string;
}

export const MISMATCH: unique symbol = Symbol('mismatch');
type Reader<T> = (value: Value, reading: Reading) => T | typeof MISMATCH;

/** The type of an argument. An argument is required, unless it is `optional()` or has a `default()`. */
export class Type<T> {
  readonly name: string;
  /** @internal */
  readonly read: Reader<T>;
  /** @internal */
  readonly traits: Traits;
  /** @internal */
  readonly isVersioned: boolean;

  /** @internal */
  constructor(name: string, read: Reader<T>, traits: Traits = {}) {
    this.name = name;
    this.read = read;
    this.traits = traits;
    this.isVersioned = isVersioned(traits);
  }

  private with(traits: Traits): Type<T> {
    return new Type(this.name, this.read, { ...this.traits, ...traits });
  }

  optional(): Type<T | undefined> {
    return this.with({ optional: true });
  }

  default(fallback: T): Type<T> {
    return this.with({ optional: true, fallback });
  }

  doc(doc: string): Type<T> {
    return this.with({ doc });
  }

  /** On a member of `oneOf()`, this dates that one form of the argument. So does `deprecated()`. */
  since(since: string): Type<T> {
    return this.with({ since });
  }

  deprecated(since: string, advice?: string): Type<T> {
    return this.with({ deprecated: { since, advice } });
  }

  /** @internal */
  extension(): Type<T> {
    return this.with({ extension: true });
  }

  /** Converts the value once it is read; `convert` may throw a `BuildError`. Call it before `default()`. */
  map<U>(convert: (value: T, reading: Reading) => U): Type<U> {
    const read: Reader<U> = (value, reading) => {
      const result = this.read(value, reading);
      return result === MISMATCH ? MISMATCH : convert(result, reading);
    };
    return new Type(this.name, read, this.traits);
  }

  /** Refuses a value for which `problem` gives text, such as `must not be empty`. */
  check(problem: (value: T) => string | undefined): Type<T> {
    return this.map((value, { label }) => {
      const text = problem(value);
      if (text !== undefined) throw new BuildError(`${label} ${text}`);
      return value;
    });
  }
}

export type TypeOf<T> = T extends Type<infer U> ? U : never;

function guarded<T extends Value>(name: string, accepts: (value: Value) => value is T): Type<T> {
  return new Type<T>(name, (value) => (accepts(value) ? value : MISMATCH));
}

export const str: Type<string> = guarded('str', (value) => typeof value === 'string');
export const bool: Type<boolean> = guarded('bool', (value) => typeof value === 'boolean');
/** An integer of any size. */
export const bigInt: Type<Integer> = guarded('int', isInteger);
export const int: Type<number> = bigInt
  .check((value) => (typeof value === 'bigint' ? 'is too large' : undefined))
  .map(Number);
/** An array as it is, nested arrays and all. */
export const array: Type<List> = guarded<List>('array', isList);
export const dict: Type<Dict> = guarded<Dict>('dict', isDict);
export const anything: Type<Value> = new Type('any', (value) => value);

/** The class comes from a function, so that a signature can stand above the class that it names. */
export function objectOf<T extends BuildObject>(
  name: string,
  getClass: () => abstract new (...args: never[]) => T,
): Type<T> {
  return new Type<T>(name, (value) => (value instanceof getClass() ? value : MISMATCH));
}

export function choice<const T extends string>(...allowed: readonly T[]): Type<T> {
  const quoted = allowed.map((word) => `'${word}'`);
  const { read } = str.map((text, { label }) => {
    const found = allowed.find((word) => word === text);
    if (found !== undefined) return found;
    throw new BuildError(`${label} must be one of ${quoted.join(', ')}, not '${text}'`, {
      notes: didYouMean(text, allowed),
    });
  });
  return new Type<T>(quoted.join(' | '), read);
}

/** The first member that fits is taken. */
export function oneOf<const T extends readonly Type<unknown>[]>(...members: T): Type<TypeOf<T[number]>> {
  return new Type<TypeOf<T[number]>>(
    members.map((member) => member.name).join(' | '),
    (value, reading) => {
      for (const member of members) {
        const result = member.read(value, reading);
        if (result === MISMATCH) continue;
        if (member.isVersioned) {
          noticeVersions(member.traits, `${reading.label} of type ${member.name}`, reading.notices, reading.argument);
        }
        return result as TypeOf<T[number]>;
      }
      return MISMATCH;
    },
    { parts: { kind: 'oneOf', types: members } },
  );
}

/** Takes one item or any nest of arrays of them, and gives a flat array. */
export function listOf<T>(item: Type<T>): Type<readonly T[]> {
  return new Type<readonly T[]>(
    `array[${item.name}]`,
    (value, reading) => {
      const items: T[] = [];
      for (const member of isList(value) ? flatten(value) : [value]) {
        const result = item.read(member, reading);
        if (result === MISMATCH) return MISMATCH;
        items.push(result);
      }
      return items;
    },
    { parts: { kind: 'listOf', types: [item] } },
  );
}

/** A list that is empty when it is not given. */
export function many<T>(item: Type<T>): Type<readonly T[]> {
  return listOf(item).default([]);
}

export function dictOf<T>(item: Type<T>): Type<ReadonlyMap<string, T>> {
  return new Type<ReadonlyMap<string, T>>(
    `dict[${item.name}]`,
    (value, reading) => {
      if (!isDict(value)) return MISMATCH;
      const entries = new Map<string, T>();
      for (const [key, member] of value) {
        const result = item.read(member, reading);
        if (result === MISMATCH) return MISMATCH;
        entries.set(key, result);
      }
      return entries;
    },
    { parts: { kind: 'dictOf', types: [item] } },
  );
}

/** The type of a value with those of its items: `array[str | int]`. */
export function describeType(value: Value): string {
  const items = isList(value) ? flatten(value) : isDict(value) ? [...value.values()] : [];
  const names = [...new Set(items.map(typeNameOf))];
  return names.length > 0 ? `${typeNameOf(value)}[${names.join(' | ')}]` : typeNameOf(value);
}
