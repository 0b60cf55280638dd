import type { Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Method } from '../values/signature.js';
import type { VersionNotices } from '../values/types.js';
import { ArgumentCheck, flattened, type CheckedCall } from './arguments.js';
import { FUNCTION_RULES } from './function-results.js';
import { resultOfMethod } from './method-results.js';
import type { ProjectCheck } from './project-check.js';
import { ANY, isDisabler, shapeOf, typeNames, union, type Form, type Shape } from './shape.js';

const UNHEARD: VersionNotices = {
  usesNewFeature: () => {},
  usesDeprecated: () => {},
  usesAccident: () => {},
  usesExtension: () => {},
};

/** Kaon has these only to refuse them, so their signatures do not tell what they give in Meson. */
const UNSUPPORTED: ReadonlySet<string> = new Set(['jar', 'cmake.subproject', 'cmake.subproject_options']);

function disablerIn({ positional, keywords }: CheckedCall): Shape | undefined {
  return [...positional, ...keywords.values()].flatMap(({ shape }) => flattened(shape)).find(isDisabler);
}

/** Checks calls, and gives their results: `undefined` for a call that has none. */
export class Calls {
  private readonly noticesAt = (span: Span): VersionNotices => this.check.findings.noticesAt(() => span);

  constructor(private readonly check: ProjectCheck) {}

  private declaredResult({ signature: { returns } }: Method, { keywords }: CheckedCall): Shape | undefined {
    const shape = returns === undefined ? undefined : this.check.catalog.shapeNamed(returns);
    return keywords.has('disabler') ? shape?.map((form) => ({ ...form, mayDisable: true })) : shape;
  }

  private unsupported(name: string, { node }: CheckedCall): Shape {
    this.check.findings.warning(`${name}() is not supported by kaon, so it is not checked`, node.callee.span);
    return ANY;
  }

  function(call: CheckedCall): Shape | undefined {
    const { catalog, findings } = this.check;
    const { name, span } = call.node.callee;
    const method = catalog.functions.get(name);
    if (!method) {
      findings.error(`there is no function '${name}'`, span, didYouMean(name, catalog.functions.keys()));
      return ANY;
    }
    if (UNSUPPORTED.has(name)) return this.unsupported(name, call);
    const disabler = method.signature.acceptsDisabler ? undefined : disablerIn(call);
    if (disabler) return disabler;
    const { problems } = new ArgumentCheck(name, method.signature, call, catalog, this.noticesAt);
    for (const problem of problems) findings.add(problem);
    const [first] = call.positional;
    const result = first && FUNCTION_RULES.get(name)?.(this.check, first, call);
    return result ?? this.declaredResult(method, call);
  }

  method(receiver: Shape, call: CheckedCall): Shape | undefined {
    const { catalog, findings } = this.check;
    const { name, span } = call.node.callee;
    if (isDisabler(receiver)) return name === 'found' ? shapeOf(false) : receiver;
    if (receiver[0]?.kind === 'any') return ANY;
    const candidates = new Map<Method, Form[]>();
    for (const form of receiver) {
      const method = catalog.typeOf(form)?.methods.get(name);
      if (method) candidates.set(method, [...(candidates.get(method) ?? []), form]);
    }
    const disabler = disablerIn(call);
    if (disabler) return disabler;
    if (candidates.size === 0) {
      const names = receiver.flatMap((form) => [...(catalog.typeOf(form)?.methods.keys() ?? [])]);
      findings.error(`${typeNames(receiver)} has no method '${name}'`, span, didYouMean(name, names));
      return ANY;
    }
    if (UNSUPPORTED.has(`${typeNames(receiver)}.${name}`))
      return this.unsupported(`${typeNames(receiver)}.${name}`, call);

    // Of a receiver that may have several types, it is not known whose versions count.
    const noticesAt = candidates.size === 1 ? this.noticesAt : () => UNHEARD;
    const tried = [...candidates].map(([method, forms]) => {
      const label = `${typeNames(forms.slice(0, 1))}.${name}`;
      return { method, forms, problems: new ArgumentCheck(label, method.signature, call, catalog, noticesAt).problems };
    });
    const passed = tried.filter(({ problems }) => problems.length === 0);
    if (passed.length === 0) for (const problem of tried[0]?.problems ?? []) findings.add(problem);
    const results = (passed.length > 0 ? passed : tried).flatMap(({ method, forms }) =>
      forms.map(
        (form) => resultOfMethod(form, method, call, noticesAt(call.span)) ?? this.declaredResult(method, call),
      ),
    );
    const values = results.filter((result) => result !== undefined);
    return values.length > 0 ? union(values) : undefined;
  }
}
