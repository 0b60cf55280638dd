import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { bindArguments } from '../values/bind.js';
import { withinLimits } from '../values/extent.js';
import { methodsOf, type Method } from '../values/signature.js';
import { isVersioned } from '../values/types.js';
import {
  DefaultArgument,
  DISABLER,
  isList,
  type BuildObject,
  type Dict,
  type List,
  type Value,
} from '../values/value.js';
import { BuiltinCall, type CallSite } from './call.js';
import type { Scope } from './scope.js';

/** A function or method, with what each call needs of its signature worked out once. */
export interface Callee {
  readonly method: Method;
  /** `executable`, or `str.split`. */
  readonly name: string;
  readonly acceptsDisabler: boolean;
  /** It has no parameters and no version, so a call with no arguments needs no checking. */
  readonly isBare: boolean;
}

/** The global functions, each with the object whose method it is. */
export type FunctionTable = ReadonlyMap<string, Callee & { readonly owner: object }>;

const DISABLED = Symbol('disabled');
const NO_ARGUMENTS = Object.freeze({});
/** By class, and then by type name, as one class may serve several. */
const calleesByClass = new WeakMap<object, Map<string, ReadonlyMap<string, Callee>>>();

function calleeOf(method: Method, name: string): Callee {
  const { positional, rest, keywords, acceptsDisabler = false } = method.signature;
  return { method, name, acceptsDisabler, isBare: !positional && !rest && !keywords && !isVersioned(method.signature) };
}

function calleesOf(receiver: BuildObject): ReadonlyMap<string, Callee> {
  const { constructor, typeName } = receiver;
  const byType = calleesByClass.get(constructor);
  const known = byType?.get(typeName);
  if (known) return known;
  const callees = new Map(
    [...methodsOf(receiver)].map(([name, method]) => [name, calleeOf(method, `${typeName}.${name}`)]),
  );
  calleesByClass.set(constructor, new Map(byType).set(typeName, callees));
  return callees;
}

export function createFunctionTable(groups: readonly object[]): FunctionTable {
  return new Map(
    groups.flatMap((owner) =>
      [...methodsOf(owner)].map(([name, method]) => [name, { ...calleeOf(method, name), owner }]),
    ),
  );
}

function areScalars(values: List): boolean {
  for (let index = 0; index < values.length; index++) if (typeof values[index] === 'object') return false;
  return true;
}

function holdsDisabler(value: Value): boolean {
  return typeof value === 'object' && (value === DISABLER || (isList(value) && value.some(holdsDisabler)));
}

function isDisabled(positional: List, keywords: Dict): boolean {
  for (const value of positional) if (holdsDisabler(value)) return true;
  if (keywords.size > 0) for (const value of keywords.values()) if (holdsDisabler(value)) return true;
  return false;
}

/** Drops the keywords that are `default()`. An unknown one stays, to be refused. */
function withoutDefaults(keywords: Dict, { signature }: Method): Dict {
  for (const value of keywords.values()) {
    if (!(value instanceof DefaultArgument)) continue;
    const known = signature.keywords ?? {};
    return new Map(
      [...keywords].filter(([name, each]) => !(each instanceof DefaultArgument && Object.hasOwn(known, name))),
    );
  }
  return keywords;
}

/** A call whose arguments have been checked. It is `DISABLED` if a disabler is among them. */
export type BoundCall =
  { readonly method: Method; readonly call: BuiltinCall; readonly args: object } | typeof DISABLED;

function locatedIn(call: BuiltinCall, error: unknown): unknown {
  if (!(error instanceof BuildError)) return error;
  const { argument, value } = error.blame;
  return error.locate((value === undefined ? undefined : call.site.literalSpan?.(value)) ?? call.spanOf(argument));
}

/** Checks the arguments of a call. Its errors leave here with a location. */
export function bindCall(
  { method, name, acceptsDisabler, isBare }: Callee,
  positional: List,
  keywords: Dict,
  scope: Scope,
  site: CallSite,
): BoundCall {
  const given = keywords.size === 0 ? keywords : withoutDefaults(keywords, method);
  const call = new BuiltinCall(name, positional, given, scope, site);
  try {
    const isScalar = areScalars(positional);
    // Arguments that are each within the limits can be far past them together.
    if (!isScalar && positional.length > 1) withinLimits(positional);
    if (!acceptsDisabler && (!isScalar || keywords.size > 0) && isDisabled(positional, keywords)) return DISABLED;
    const args = isBare && positional.length + given.size === 0 ? NO_ARGUMENTS : bindArguments(method.signature, call);
    return { method, call, args };
  } catch (error) {
    throw locatedIn(call, error);
  }
}

/** Runs a built-in. Its errors leave here with a location. */
export function runCall(owner: object, bound: BoundCall): Value | undefined {
  if (bound === DISABLED) return DISABLER;
  try {
    return bound.method.body.call(owner, bound.call as never, bound.args as never) ?? undefined;
  } catch (error) {
    throw locatedIn(bound.call, error);
  }
}

export function findMethod(receiver: BuildObject, name: string): Callee | undefined {
  return calleesOf(receiver).get(name);
}

function unknownName(message: string, name: string, known: Iterable<string>, site: CallSite): BuildError {
  const { line, column } = site.span;
  const span = { ...site.span, endLine: line, endColumn: column + name.length };
  return new BuildError(message, { span, notes: didYouMean(name, known) });
}

export function callFunction(
  scope: Scope,
  site: CallSite,
  name: string,
  positional: List,
  keywords: Dict,
): Value | undefined {
  const { functions } = scope.build;
  const entry = functions.get(name);
  if (entry) return runCall(entry.owner, bindCall(entry, positional, keywords, scope, site));
  if (isDisabled(positional, keywords)) return DISABLER;
  throw unknownName(`there is no function '${name}'`, name, functions.keys(), site);
}

export function callMethod(
  scope: Scope,
  site: CallSite,
  receiver: BuildObject,
  name: string,
  positional: List,
  keywords: Dict,
): Value | undefined {
  if (receiver === DISABLER) return name === 'found' && !isDisabled(positional, keywords) ? false : DISABLER;
  const methods = calleesOf(receiver);
  const method = methods.get(name);
  if (method) return runCall(receiver, bindCall(method, positional, keywords, scope, site));
  if (isDisabled(positional, keywords)) return DISABLER;
  throw unknownName(`${receiver.typeName} has no method '${name}'`, name, methods.keys(), site);
}

/** Lets one built-in call another. Errors point at the user's call, and at its keywords of the same name. */
export function siteOfInnerCall({ site }: BuiltinCall): CallSite {
  return {
    span: site.span,
    argumentSpan: (argument) => (typeof argument === 'string' ? site.argumentSpan(argument) : undefined),
    literalSpan: (value) => site.literalSpan?.(value),
  };
}
