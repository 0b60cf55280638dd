import { optionSettings } from '../../options/assignment.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, many, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { required, requirementOf } from './feature-option.js';
import type { SubprojectObject } from './subproject-object.js';
import { Subprojects } from './subprojects.js';

const SUBPROJECT = signature({
  doc: 'Configures the project of this name in the `subprojects` folder, or from the wrap there, as part of this build.',
  returns: 'subproject',
  positional: { name: str },
  keywords: {
    default_options: optionSettings.since('0.38.0').doc('Values for its options, over those of its own `project()`.'),
    version: many(str).doc('Conditions on its version, such as `>=1.2`.'),
    required: required.since('0.48.0').doc('When it is not required, a failure gives an object that is not `found()`.'),
    native: bool.default(false).since('1.12.0').doc('Builds it for the build machine, and installs none of it.'),
  },
});

export class SubprojectFunction {
  @typedKwargs(SUBPROJECT)
  subproject(call: BuiltinCall, args: Args<typeof SUBPROJECT>): SubprojectObject {
    const { name, version, default_options: defaultOptions } = args;
    const subprojects = call.build.state.get(Subprojects);
    const machine = call.scope.machineFor(args.native);
    const requirement = requirementOf(args.required);
    if (requirement.disabled)
      return subprojects.skip(name, machine, `the feature '${requirement.feature}' is disabled`);
    return subprojects.load(call, { name, machine, version, defaultOptions, required: requirement.required });
  }
}
