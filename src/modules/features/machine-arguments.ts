import type { Language, ModuleContext } from '../../interpreter/module-api.js';

/** Whether an argument picks a whole CPU or instruction set, so that only the last of its kind counts. */
export function isSelector(argument: string): boolean {
  return /^-m(arch|cpu|fpu)=/.test(argument);
}

/** Whether an argument may change which instructions the compiler uses. `-mllvm` is half of a pair. */
export function isMachineArgument(argument: string): boolean {
  return /^-m(?!tune=|llvm$)/.test(argument);
}

/** The machine arguments that every source of the project gets: those that it added, and then the user's. */
export function machineArgumentsOf(project: ModuleContext, language: Language, native: boolean): string[] {
  const option = project.option(`${language}_args`, native ? 'build' : undefined);
  return [...project.addedArguments(language, native), ...(typeof option === 'object' ? option : [])].filter(
    isMachineArgument,
  );
}
