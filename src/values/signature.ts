import type { Type, TypeOf, Versioned } from './types.js';
import type { Value } from './value.js';

export type Parameters = Readonly<Record<string, Type<unknown>>>;

/** All that there is to say about a function or method. It drives validation, argument types, warnings and the manual. */
export interface Signature extends Versioned {
  readonly doc: string;
  /** The name in build files. The default is the method's own, in snake case. */
  readonly name?: string;
  /** The name of the result's type. Absent when there is no result. */
  readonly returns?: string;
  readonly positional?: Parameters;
  /** The type of each further positional argument. */
  readonly rest?: Type<unknown>;
  readonly minRest?: number;
  readonly keywords?: Parameters;
  /** Whether arrays among the positional arguments stay whole. Most functions flatten them. */
  readonly keepArrays?: boolean;
  /** Whether a disabler is an argument like any other, where it would make the call give a disabler. */
  readonly acceptsDisabler?: boolean;
}

export type ArgsOf<P> = { readonly [K in keyof P]: TypeOf<P[K]> };

/** The checked and converted arguments of a call: positional and keyword ones by name, and `rest`. */
export type Args<S extends Signature> = (S extends { positional: infer P } ? ArgsOf<P> : unknown) &
  (S extends { keywords: infer K } ? ArgsOf<K> : unknown) &
  (S extends { rest: infer R } ? { readonly rest: readonly TypeOf<R>[] } : unknown);

export function signature<const S extends Signature>(schema: S): S {
  return schema;
}

type Body<A> = (call: never, args: A) => Value | void;

export interface Method {
  readonly name: string;
  readonly signature: Signature;
  readonly body: Body<never>;
}

const declared = new WeakMap<object, Method>();
const tables = new WeakMap<object, ReadonlyMap<string, Method>>();

/** Makes a method callable from build files. The compiler rejects a method that disagrees with its signature. */
export function typedKwargs<S extends Signature>(schema: S): (body: Body<Args<S>>, context: DecoratorContext) => void {
  return (body, context) => {
    const name = schema.name ?? String(context.name).replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    declared.set(body, { name, signature: schema, body });
  };
}

/** The methods that a class's prototype declares or inherits, by their names in build files. */
export function methodsOfPrototype(prototype: object | null): ReadonlyMap<string, Method> {
  if (prototype === null || prototype === Object.prototype) return new Map();
  const known = tables.get(prototype);
  if (known) return known;
  const table = new Map(methodsOf(prototype));
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(prototype))) {
    const method = typeof value === 'function' ? declared.get(value as object) : undefined;
    if (method) table.set(method.name, method);
  }
  tables.set(prototype, table);
  return table;
}

export function methodsOf(object: object): ReadonlyMap<string, Method> {
  return methodsOfPrototype(Object.getPrototypeOf(object) as object | null);
}
