import { isAbsolute } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { CommandWord, PathInput } from '../../graph/inputs.js';
import { listOf, many, oneOf, str, type Type } from '../../values/types.js';
import { asBuiltinCall } from '../call.js';
import { FileObject, file } from '../files/file.js';
import { buildOutput, TargetObject } from '../files/target-object.js';
import type { Call } from '../module.js';
import { ProgramObject, program } from './program.js';
import { requireProgram } from './program-lookup.js';

export type CommandValue = string | FileObject | ProgramObject | TargetObject;

/** A word of a command, as a build file gives it. */
export const commandValue: Type<CommandValue> = oneOf(str, file, program, buildOutput);

/** The words for the arguments of a command. */
export function toArguments(values: readonly CommandValue[]): CommandWord[] {
  return values.flatMap((value): readonly CommandWord[] => {
    if (typeof value === 'string') return [value];
    if (value instanceof FileObject) return [value.input];
    return value instanceof ProgramObject ? value.words : value.outputs;
  });
}

/** The same values, with a string or a file in first place looked up as `find_program()` would. */
function withProgram(call: Call, values: readonly CommandValue[]): CommandValue[] {
  const [first, ...rest] = values;
  if (first === undefined) throw new BuildError('the command is empty', { argument: 'command' });
  const isNamed = typeof first === 'string' || first instanceof FileObject;
  return [isNamed ? requireProgram(asBuiltinCall(call), first) : first, ...rest];
}

/** The command of a custom or run target, with its program looked up. */
export function buildTimeCommand(call: Call, values: readonly CommandValue[]): CommandValue[] {
  const command = withProgram(call, values);
  const [found] = command;
  if (values[0] instanceof FileObject && found instanceof ProgramObject && found.command.length > 1) {
    call.usesExtension('running a file that is not executable without find_program()', 'command');
  }
  return command;
}

/** The words for a whole command, whose first value is the program. */
export function toCommand(call: Call, values: readonly CommandValue[]): CommandWord[] {
  return toArguments(withProgram(call, values));
}

/** The files behind the programs and targets among some values: a change in one calls for running a command again. */
export function filesBehind(values: readonly CommandValue[]): PathInput[] {
  return values.flatMap((value): readonly PathInput[] => {
    if (value instanceof TargetObject) return value.outputs;
    if (!(value instanceof ProgramObject)) return [];
    value.assertFound();
    return value.target?.outputs ?? (isAbsolute(value.path) ? [{ kind: 'file', path: value.path, built: false }] : []);
  });
}

/** The start of a command that runs a script for `sh`. The words that follow are its `$1`, `$2` and so on. */
export function shellScript(text: string): CommandValue[] {
  return [new ProgramObject('sh', ['sh']), '-c', text, 'sh'];
}

export function nonEmptyList<T>(item: Type<T>): Type<readonly T[]> {
  return listOf(item).check((items) => (items.length === 0 ? 'must not be empty' : undefined));
}

/** The `command:` keyword. */
export const commandList: Type<readonly CommandValue[]> = nonEmptyList(commandValue);

/** The `depends:` keyword. */
export const dependsList: Type<readonly CommandValue[]> = many(oneOf(buildOutput, program.since('1.11.2'))).doc(
  'Targets and programs that the command needs but does not name.',
);
