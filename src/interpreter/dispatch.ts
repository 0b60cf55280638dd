import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { bindArguments } from '../values/bind.js';
import { methodsOf, type Method } from '../values/signature.js';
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

/** The global functions, each with the object whose method it is. */
export type FunctionTable = ReadonlyMap<string, { readonly owner: object; readonly method: Method }>;

export function createFunctionTable(groups: readonly object[]): FunctionTable {
  return new Map(groups.flatMap((owner) => [...methodsOf(owner)].map(([name, method]) => [name, { owner, method }])));
}

function holdsDisabler(value: Value): boolean {
  return typeof value === 'object' && (value === DISABLER || (isList(value) && value.some(holdsDisabler)));
}

function isDisabled(positional: List, keywords: Dict): boolean {
  return positional.some(holdsDisabler) || (keywords.size > 0 && [...keywords.values()].some(holdsDisabler));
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

/** Checks the arguments and runs a built-in. Its errors leave here with a location. */
export function runMethod(
  owner: object,
  method: Method,
  name: string,
  positional: List,
  keywords: Dict,
  scope: Scope,
  site: CallSite,
): Value | undefined {
  if (!method.signature.acceptsDisabler && isDisabled(positional, keywords)) return DISABLER;
  const given = keywords.size === 0 ? keywords : withoutDefaults(keywords, method);
  const call = new BuiltinCall(name, positional, given, scope, site);
  try {
    return method.body.call(owner, call as never, bindArguments(method.signature, call) as never) ?? undefined;
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    const { argument, value } = error.blame;
    throw error.locate((value === undefined ? undefined : site.literalSpan?.(value)) ?? call.spanOf(argument));
  }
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
  if (entry) return runMethod(entry.owner, entry.method, name, positional, keywords, scope, site);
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
  const methods = methodsOf(receiver);
  const method = methods.get(name);
  if (method) return runMethod(receiver, method, `${receiver.typeName}.${name}`, positional, keywords, scope, site);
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
