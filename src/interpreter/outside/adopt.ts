// The border between the interpreter and modules from outside. Their objects are wrapped on the way in and unwrapped on
// the way out, and all else that they give is checked, as JavaScript has no types to do that.

import { BuildError } from '../../diagnostics/diagnostic.js';
import { typedKwargs, type Method, type Parameters, type Signature } from '../../values/signature.js';
import { MISMATCH, Type } from '../../values/types.js';
import { BuildObject, isDict, isList, toInteger, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { Module, type ModuleDefinition, type ModuleTable } from '../module.js';
import { DECLARED_METHODS, type ModuleObject } from './api.js';
import type * as outside from './api.js';
import { afterModuleCode, outsideCall, type Border } from './call.js';
import { inModule } from './faults.js';

type OutsideClass = typeof ModuleObject;
type Wrapper = BuildObject & { readonly inner: ModuleObject };
type WrapperClass = new (inner: ModuleObject) => Wrapper;

/** Deeper than this, a value is taken to hold itself. */
const MAX_DEPTH = 1000;

const wrapperClasses = new WeakMap<OutsideClass, WrapperClass>();
const wrappers = new WeakMap<ModuleObject, Wrapper>();

function isOutsideClass(value: unknown): value is OutsideClass {
  return typeof value === 'function' && DECLARED_METHODS in value;
}

function isOutsideObject(value: unknown): value is ModuleObject {
  return typeof value === 'object' && value !== null && isOutsideClass(value.constructor);
}

/** Arrays and dictionaries are copied, so that a module cannot change a build file's variables. */
function toOutside(value: Value): Value {
  if (typeof value !== 'object') return value;
  if (isList(value)) return value.map(toOutside);
  if (isDict(value)) return new Map([...value].map(([key, item]) => [key, toOutside(item)]));
  return wrapperClasses.has((value as Partial<Wrapper>).inner?.constructor as OutsideClass)
    ? (value as Wrapper).inner
    : value;
}

function describe(value: unknown): string {
  if (value instanceof Promise) {
    // Its outcome is of no use, and a rejection that nothing handles would end the process.
    value.catch(() => {});
    return 'a Promise';
  }
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  return typeof value === 'object' && value !== null ? 'a JavaScript object' : String(value);
}

function toInside(value: unknown, what: string, depth = 0): Value {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint' || Number.isInteger(value)) return toInteger(BigInt(value as number));
  if (depth > MAX_DEPTH) throw new BuildError(`${what} is nested more than ${MAX_DEPTH} deep`);
  if (isList(value)) return Array.from(value, (item) => toInside(item, what, depth + 1));
  if (isDict(value) && [...value.keys()].every((key) => typeof key === 'string')) {
    return new Map([...value].map(([key, item]) => [key, toInside(item, what, depth + 1)]));
  }
  if (isOutsideObject(value)) return wrap(value, BuildObject);
  if (value instanceof BuildObject) return value;
  throw new BuildError(`${what} has ${describe(value)}, which is not a value of the language`, {
    notes: ['use strings, integers, booleans, arrays, Maps with string keys, and objects of kaon or of a ModuleObject'],
  });
}

const BORDER: Border = { toInside, toOutside };

function adoptType(type: Type<unknown> | undefined, method: string): Type<unknown> {
  if (typeof type?.read !== 'function') throw new TypeError(`a parameter of '${method}' has no type of kaon's`);
  return new Type(
    type.name,
    (value, reading) => {
      const result = inModule(reading.label, () => type.read(toOutside(value), reading));
      return typeof result === 'symbol' ? MISMATCH : result;
    },
    type.traits,
  );
}

function adoptSignature({ name, signature }: Method): Signature {
  const adopt = (parameters: Parameters | undefined): Parameters | undefined =>
    parameters && Object.fromEntries(Object.entries(parameters).map(([key, type]) => [key, adoptType(type, name)]));
  const { positional, keywords, rest } = signature;
  return {
    ...signature,
    name,
    positional: adopt(positional),
    keywords: adopt(keywords),
    rest: rest && adoptType(rest, name),
  };
}

/** A default is shared by all calls, so each gets a copy that it may change. */
function withOwnDefaults({ positional, keywords }: Signature, args: Record<string, unknown>): object {
  for (const [name, { traits }] of Object.entries({ ...positional, ...keywords })) {
    if (args[name] !== traits.fallback) continue;
    if (Array.isArray(traits.fallback)) args[name] = [...traits.fallback];
    else if (traits.fallback instanceof Map) args[name] = new Map(traits.fallback);
  }
  return args;
}

function adoptMethod(method: Method): (this: Wrapper, call: BuiltinCall, args: unknown) => Value | undefined {
  function body(this: Wrapper, call: BuiltinCall, args: unknown): Value | undefined {
    const what = `${call.name}()`;
    const given = outsideCall(call, BORDER);
    const own = withOwnDefaults(method.signature, args as Record<string, unknown>);
    try {
      const result = inModule(what, () => method.body.call(this.inner, given as never, own as never));
      return result === undefined ? undefined : toInside(result, `the result of ${what}`);
    } finally {
      afterModuleCode(call);
    }
  }
  typedKwargs(adoptSignature(method))(body, { name: method.name } as DecoratorContext);
  return body;
}

/** A class of the interpreter's own, whose methods check their arguments and then call those of the outside class. */
function wrapperClassOf(Outside: OutsideClass, Base: abstract new () => BuildObject): WrapperClass {
  const known = wrapperClasses.get(Outside);
  if (known) return known;
  class Adopted extends Base {
    readonly typeName: string;

    constructor(readonly inner: ModuleObject) {
      super();
      this.typeName = inner.typeName;
    }
  }
  for (const method of inModule(`declaring the class ${Outside.name}`, () => Outside[DECLARED_METHODS]())) {
    const body = inModule(`declaring the class ${Outside.name}`, () => adoptMethod(method));
    Object.assign(Adopted.prototype, { [`${method.name}()`]: body });
  }
  wrapperClasses.set(Outside, Adopted);
  return Adopted;
}

function wrap(object: ModuleObject, Base: abstract new () => BuildObject): Wrapper {
  const Outside = object.constructor as OutsideClass;
  if (typeof object.typeName !== 'string') throw new BuildError(`the class ${Outside.name} has no typeName`);
  const wrapper = wrappers.get(object) ?? new (wrapperClassOf(Outside, Base))(object);
  wrappers.set(object, wrapper);
  return wrapper;
}

function adoptDefinition(name: string, definition: outside.ModuleDefinition | undefined): ModuleDefinition {
  const what = `the module '${name}'`;
  if (typeof definition?.create !== 'function' || typeof definition.doc !== 'string') {
    throw new BuildError(`${what} is not a definition`, {
      notes: ["modules are given by name, as in { greeter: { doc: '…', create: () => new Greeter() } }"],
    });
  }
  const objects = Object.entries(definition.objects ?? {}).map(([typeName, Outside]) => {
    if (isOutsideClass(Outside)) return [typeName, wrapperClassOf(Outside, BuildObject)] as const;
    throw new BuildError(`the object '${typeName}' of ${what} is not a class that extends ModuleObject`);
  });
  return {
    doc: definition.doc,
    extension: true,
    objects: Object.fromEntries(objects),
    create() {
      const module: unknown = inModule(`creating ${what}`, () => definition.create());
      if (isOutsideObject(module)) return wrap(module, Module) as Wrapper & Module;
      throw new BuildError(`creating ${what} gave ${describe(module)}, where a Module is needed`);
    },
  };
}

/** Gives outside modules the form of the bundled ones. */
export function adoptModules(modules: outside.ModuleTable = {}): ModuleTable {
  return Object.fromEntries(Object.entries(modules).map(([name, each]) => [name, adoptDefinition(name, each)]));
}
