import { BuildError, type Call, type ProgramObject } from '../../interpreter/module-api.js';

/** Finds a program that must be there, in a version that meets the conditions. */
export function findTool(
  call: Call,
  name: string,
  conditions: readonly string[] = [],
): { tool: ProgramObject; version: string } {
  const { project } = call;
  const tool = project.invoke('find_program', [name], {
    version: conditions.length > 0 ? conditions : undefined,
  }) as ProgramObject;
  return { tool, version: project.invokeMethod(tool, 'version') as string };
}

export function languageOfHeader(name: string, argument: string | number): 'c' | 'cpp' {
  if (name.endsWith('.h')) return 'c';
  if (/\.(hh|hpp|hxx|h\+\+|H)$/.test(name)) return 'cpp';
  throw new BuildError(`the name '${name}' does not tell the header's language`, {
    argument,
    notes: ["name that with 'language'"],
  });
}
