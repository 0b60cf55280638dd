import { getCompiler, type Call, type Language, type ModuleContext } from '../../interpreter/module-api.js';

/** Whether an argument picks a whole CPU or instruction set, so that only the last of its kind counts. */
export function isSelector(argument: string): boolean {
  return /^-m(arch|cpu|fpu)=/.test(argument);
}

/** Whether an argument may change which instructions the compiler uses. `-mllvm` is half of a pair. */
export function isMachineArgument(argument: string): boolean {
  return /^-m(?!tune=|llvm$)/.test(argument);
}

/**
 * The machine arguments that come before a target's own, in the order of its command line: those in the compiler's
 * command, those that the project added, and the user's or what `override_options` puts in their place.
 */
export function machineArgumentsOf(
  call: Call,
  language: Language,
  native: boolean,
  overrides: Parameters<ModuleContext['targetOption']>[1] = new Map(),
): string[] {
  const { project } = call;
  const option = project.targetOption(`${language}_args`, overrides, native);
  return [
    ...getCompiler(call, language, native).node.command,
    ...project.addedArguments(language, native),
    ...(typeof option === 'object' ? option : []),
  ].filter(isMachineArgument);
}
