import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { bindArguments } from '../values/bind.js';
import { methodsOf, type Method } from '../values/signature.js';
import {
  DEFAULT_ARGUMENT,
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
  return value === DISABLER || (isList(value) && value.some(holdsDisabler));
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
  if (
    !method.signature.acceptsDisabler &&
    (positional.some(holdsDisabler) || [...keywords.values()].some(holdsDisabler))
  )
    return DISABLER;
  const given = new Map([...keywords].filter(([, value]) => value !== DEFAULT_ARGUMENT));
  const call = new BuiltinCall(name, positional, given, scope, site);
  try {
    return method.body.call(owner, call as never, bindArguments(method.signature, call) as never) ?? undefined;
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    const { argument, value } = error.blame;
    throw error.locate((value === undefined ? undefined : site.literalSpan?.(value)) ?? call.spanOf(argument));
  }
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
  if (!entry)
    throw new BuildError(`there is no function '${name}'`, {
      span: site.span,
      notes: didYouMean(name, functions.keys()),
    });
  return runMethod(entry.owner, entry.method, name, positional, keywords, scope, site);
}

export function callMethod(
  scope: Scope,
  site: CallSite,
  receiver: BuildObject,
  name: string,
  positional: List,
  keywords: Dict,
): Value | undefined {
  const methods = methodsOf(receiver);
  const method = methods.get(name);
  if (!method)
    throw new BuildError(`${receiver.typeName} has no method '${name}'`, {
      span: site.span,
      notes: didYouMean(name, methods.keys()),
    });
  return runMethod(receiver, method, `${receiver.typeName}.${name}`, positional, keywords, scope, site);
}

/** Lets one built-in call another. Errors point at the user's call, and at its keywords of the same name. */
export function siteOfInnerCall({ site }: BuiltinCall): CallSite {
  return {
    span: site.span,
    argumentSpan: (argument) => (typeof argument === 'string' ? site.argumentSpan(argument) : undefined),
  };
}
