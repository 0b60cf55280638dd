import { isAbsolute } from 'node:path';
import { optionSettings } from '../../options/assignment.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, many, oneOf, str } from '../../values/types.js';
import { DISABLER, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { file } from '../files/file.js';
import { required, requirementOf } from '../project/feature-option.js';
import { ProgramObject } from './program.js';
import { lookUpProgram, missingProgram } from './program-lookup.js';

const searchFolder = str.check((path) =>
  path === '' || isAbsolute(path) ? undefined : `takes absolute paths, which '${path}' is not`,
);

const FIND_PROGRAM = signature({
  doc: 'Finds the first of these programs: among the overrides, in the machine files, in `dirs`, in the current source folder, on `PATH`, or in a subproject whose wrap provides it.',
  returns: 'program',
  rest: oneOf(str, file),
  minRest: 1,
  keywords: {
    required,
    native: bool.default(false).doc('Looks for a program of the build machine, so the cross file does not count.'),
    disabler: bool.default(false).since('0.49.0').doc('Gives a disabler when it is not found.'),
    version: many(str).since('0.52.0').doc("Conditions such as `'>=1.2'`."),
    version_argument: str.optional().since('1.5.0').doc('What makes it print its version. The default is `--version`.'),
    dirs: many(searchFolder).since('0.53.0').doc('Absolute paths of further folders to look in.'),
    default_options: optionSettings.since('1.3.0').doc('For the subproject that provides it, if that is used.'),
  },
});

export class FindProgramFunctions {
  @typedKwargs(FIND_PROGRAM)
  findProgram(call: BuiltinCall, args: Args<typeof FIND_PROGRAM>): Value {
    const { required, disabled, feature } = requirementOf(args.required);
    const request = {
      names: args.rest,
      machine: call.scope.machineFor(args.native),
      required,
      dirs: args.dirs.filter((path) => path !== ''),
      version: args.version,
      versionArgument: args.version_argument,
      defaultOptions: args.default_options,
    };
    const shown = args.rest.map((name) => (typeof name === 'string' ? name : name.path)).join(' ');
    const { program, detail } = disabled
      ? { program: new ProgramObject(shown, []), detail: `(the feature '${feature}' is disabled)` }
      : lookUpProgram(call, request);
    call.build.reporter.result(`Program ${program.isFound ? program.name : shown} found`, program.isFound, detail);
    if (program.isFound) return program;
    if (required) throw missingProgram(call, request, detail);
    return args.disabler ? DISABLER : program;
  }
}
