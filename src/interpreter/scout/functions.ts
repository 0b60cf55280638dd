import { isLanguage } from '../../toolchain/languages.js';
import { typedKwargs, type Args } from '../../values/signature.js';
import { DISABLER, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { ADD_LANGUAGES } from '../compiler/languages.js';
import { DependencyObject } from '../dependencies/dependency-object.js';
import { dependencyMachine } from '../dependencies/overrides.js';
import { DEPENDENCY, type DependencyArgs } from '../dependencies/signature.js';
import { lookOnSystem } from '../dependencies/system-lookup.js';
import { createFunctionTable, type FunctionTable } from '../dispatch.js';
import { requirementOf } from '../project/feature-option.js';

/** The functions that only work a value out. */
const PURE = [
  'configuration_data',
  'declare_dependency',
  'disabler',
  'files',
  'get_option',
  'include_directories',
  'is_disabler',
  'join_paths',
  'range',
];

/** What the scout does in place of the functions that look something up and then record it. */
class LookUps {
  /** Asks the system alone: a subproject cannot be evaluated on a guess. */
  @typedKwargs(DEPENDENCY)
  dependency(call: BuiltinCall, args: DependencyArgs): Value {
    const names = requirementOf(args.required).disabled ? [] : args.rest.filter((name) => name !== '');
    for (const name of names) {
      const outcome = lookOnSystem(call, name, args, dependencyMachine(call, args.native));
      if (outcome instanceof DependencyObject) return outcome;
    }
    if (args.disabler) return DISABLER;
    return new DependencyObject(
      call.build.graph.addDependency({ name: '', kind: 'not-found', found: false }, call.span),
    );
  }

  @typedKwargs(ADD_LANGUAGES)
  addLanguages({ scope, build }: BuiltinCall, { rest, required, native }: Args<typeof ADD_LANGUAGES>): boolean {
    if (requirementOf(required).disabled) return false;
    for (const name of rest.filter(isLanguage)) build.toolchains.foresee(name, scope.machineFor(native));
    return true;
  }
}

export function scoutFunctions(all: FunctionTable): FunctionTable {
  return new Map([...[...all].filter(([name]) => PURE.includes(name)), ...createFunctionTable([new LookUps()])]);
}
