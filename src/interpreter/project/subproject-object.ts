import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { anything, str } from '../../values/types.js';
import { BuildObject, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { Evaluator } from '../language/evaluator.js';
import type { Scope } from '../scope.js';

const FOUND = signature({ doc: 'Whether the subproject was configured.', returns: 'bool', since: '0.48.0' });
const GET_VARIABLE = signature({
  doc: "The value of one of the subproject's variables, or the fallback when it has no such variable.",
  returns: 'any',
  positional: { name: str, fallback: anything.optional() },
  keepArrays: true,
  acceptsDisabler: true,
});

export type SubprojectOutcome =
  { readonly found: true; readonly scope: Scope } | { readonly found: false; readonly reason: string };

export class SubprojectObject extends BuildObject {
  readonly typeName = 'subproject';

  constructor(
    readonly name: string,
    readonly outcome: SubprojectOutcome,
  ) {
    super();
  }

  variable(name: string): Value | undefined {
    return this.outcome.found ? this.outcome.scope.state.get(Evaluator).variables.get(name) : undefined;
  }

  @typedKwargs(FOUND)
  found(): boolean {
    return this.outcome.found;
  }

  @typedKwargs(GET_VARIABLE)
  getVariable(_call: BuiltinCall, { name, fallback }: Args<typeof GET_VARIABLE>): Value {
    const { outcome } = this;
    if (!outcome.found) {
      throw new BuildError(`the subproject '${this.name}' was not configured, so it has no variables`, {
        notes: [outcome.reason, 'ask found() first'],
      });
    }
    const value = this.variable(name) ?? fallback;
    if (value !== undefined) return value;
    throw new BuildError(`the subproject '${this.name}' has no variable '${name}'`, {
      argument: 0,
      notes: didYouMean(name, outcome.scope.state.get(Evaluator).variables.names()),
    });
  }
}
