import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { parseOptionKey } from '../../options/assignment.js';
import type { FeatureState } from '../../options/definition.js';
import { OPTION } from '../../options/option-file.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { str } from '../../values/types.js';
import type { Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { FeatureOption } from './feature-option.js';

const GET_OPTION = signature({
  doc: "The value of one of the project's options, or of a built-in one. `build.NAME` asks about the build machine.",
  returns: 'str | int | bool | feature | array[str]',
  positional: { name: str },
});

export class OptionFunctions {
  @typedKwargs(GET_OPTION)
  getOption({ scope, build: { options } }: BuiltinCall, args: Args<typeof GET_OPTION>): Value {
    const { name, subproject, machine: written } = parseOptionKey(args.name);
    if (subproject !== undefined) {
      throw new BuildError("a project cannot read another project's options", {
        argument: 0,
        notes: ['let the subproject put the value in a variable, and take it with get_variable()'],
      });
    }
    const { id } = scope.place;
    const machine = scope.machineFor(written === 'build');
    const definition = options.readableDefinition(name, id, machine);
    if (!definition) {
      throw new BuildError(`there is no option '${name}'`, { argument: 0, notes: didYouMean(name, options.names(id)) });
    }
    const value = options.value(name, id, machine) ?? options.valueOf(definition, id, machine);
    if (name === 'b_sanitize' && typeof value === 'object') return value.toSorted().join(',') || 'none';
    if (definition.type !== 'feature' && name !== 'auto_features') return value;
    return new FeatureOption(name, (value === 'auto' ? scope.option('auto_features') : value) as FeatureState);
  }

  @typedKwargs(OPTION)
  option(): void {
    throw new BuildError('option() cannot be called in a build file', { notes: ['move it to meson.options'] });
  }
}
