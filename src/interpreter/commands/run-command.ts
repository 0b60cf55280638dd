import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, oneOf } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { CompilerObject, compiler } from '../compiler/compiler-object.js';
import { commandValue, type CommandValue } from './command-words.js';
import { environmentValue } from './environment.js';
import { RunResultObject } from './run-result.js';
import { runAtSetup } from './setup-command.js';

const RUN_COMMAND = signature({
  doc: 'Runs a command now, in the current source folder. A change in a file that it names configures the project again.',
  returns: 'runresult',
  rest: oneOf(commandValue, compiler),
  minRest: 1,
  keywords: {
    check: bool.optional().since('0.47.0').doc('Whether an exit status other than 0 is an error.'),
    capture: bool.default(true).since('0.47.0').doc('With `false`, the result holds no output.'),
    console: bool.default(false).since('1.11.0').doc('Shows the output too, once the command has ended.'),
    env: environmentValue.default([]).since('0.50.0'),
  },
});

export class RunCommandFunctions {
  @typedKwargs(RUN_COMMAND)
  runCommand(call: BuiltinCall, { rest, check, capture, console, env }: Args<typeof RUN_COMMAND>): RunResultObject {
    if (check === undefined) {
      call.warn('run_command() goes on when the command fails', {
        notes: ['say whether that is meant, with check: true or check: false'],
      });
    }
    const words = rest.flatMap((value): readonly CommandValue[] =>
      value instanceof CompilerObject ? [...value.node.launcher, ...value.node.command] : [value],
    );
    const result = runAtSetup(call, words, { env, check: check ?? false, showOutput: console });
    return new RunResultObject(capture ? result : { ...result, stdout: '', stderr: '' });
  }
}
