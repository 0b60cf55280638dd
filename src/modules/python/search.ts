import { ProgramObject, type ModuleContext } from '../../interpreter/module-api.js';
import type { Interpreters, PythonFacts } from './facts.js';

export interface Interpreter {
  readonly program: ProgramObject;
  readonly facts: PythonFacts;
}

/** The first word is looked up as `find_program()` would. */
function tryCommand(project: ModuleContext, known: Interpreters, command: readonly string[]): Interpreter | undefined {
  const found = project.invoke('find_program', command.slice(0, 1), { required: false });
  if (!(found instanceof ProgramObject) || !found.isFound) return undefined;
  const program = new ProgramObject(found.name, [...found.command, ...command.slice(1)], { path: found.path });
  const facts = known.factsOf(project, program.command);
  return facts && { program, facts };
}

/** Finds a working Python. Plain `python` stands in for `python2` or `python3` when it has that version. */
export function searchInterpreter(
  project: ModuleContext,
  known: Interpreters,
  command: readonly string[],
): Interpreter | undefined {
  const named = tryCommand(project, known, command);
  const major = /^python([23])$/.exec(command.join(' '))?.[1];
  if (named || major === undefined) return named;
  const plain = tryCommand(project, known, ['python']);
  return plain?.facts.version.startsWith(`${major}.`) ? plain : undefined;
}
