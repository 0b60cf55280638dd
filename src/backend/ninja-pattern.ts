import type { Action, Argv } from '../planner/action.js';

/** Ninja puts quotes round any other path when it expands `$in` or `$out`. */
const UNQUOTED_PATH = /^[\w+./-]+$/;

/** Each stands in a pattern's command for a file of the action. */
export const INPUT: readonly string[] = ['$in'];
export const OUTPUT: readonly string[] = ['$out'];
export const DEPFILE: readonly string[] = ['$out.d'];

/** A compile with the names of its files taken out. The sources of a target mostly have the same one. */
export interface Pattern {
  readonly argv: Argv;
  /** What comes before the output in the description. */
  readonly verb: string;
}

/** Gives `undefined` for an action that a rule with `$in` and `$out` could not express exactly. */
export function patternOf({ commands, inputs, outputs, depfile, description }: Action): Pattern | undefined {
  const [command, input, output] = [commands[0], inputs[0], outputs[0]];
  if (!command || input === undefined || output === undefined || depfile === undefined) return undefined;
  if (commands.length > 1 || inputs.length > 1 || outputs.length > 1) return undefined;
  if ((command.env ?? command.cwd ?? command.stdin ?? command.stdout) !== undefined) return undefined;
  if (depfile !== `${output}.d` || !description.endsWith(output)) return undefined;
  if (!UNQUOTED_PATH.test(input) || !UNQUOTED_PATH.test(depfile)) return undefined;
  return {
    argv: command.argv.map((part) =>
      part === output ? OUTPUT : part === input ? INPUT : part === depfile ? DEPFILE : part,
    ),
    verb: description.slice(0, -output.length),
  };
}

export function isSamePattern(one: Pattern, other: Pattern): boolean {
  return (
    one.verb === other.verb &&
    one.argv.length === other.argv.length &&
    one.argv.every((part, index) => part === other.argv[index])
  );
}
