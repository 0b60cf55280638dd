import { InvalidArgumentError, type Command } from 'commander';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Selection } from '../runner/wraps/selection.js';

const TYPES = ['file', 'git', 'hg', 'svn', 'redirect'];

/** The flags of a subcommand that has actions of its own, as `kaon wrap` has `list`. */
export interface ActionFlags<Name, Flags> {
  readonly chosen: {
    readonly name: Name;
    readonly flags: Flags & Omit<Selection, 'patterns'>;
    readonly operands: readonly string[];
  };
}

/** Declares an action. `usage` is its name and its operands. */
export function defineAction(parent: Command, usage: string, description: string): Command {
  const action = parent.command(usage).description(description);
  return action.action(() => {
    parent.setOptionValue('chosen', { name: action.name(), flags: action.opts(), operands: action.args });
  });
}

/** Declares actions that Meson has and kaon does not. */
export function refuseActions(parent: Command, names: readonly string[]): void {
  for (const name of names) {
    const action = parent.command(`${name} [words...]`, { hidden: true }).allowUnknownOption();
    action.action(() => {
      throw new BuildError(`'${parent.name()} ${name}' is not supported`);
    });
  }
}

function types(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.every((name) => TYPES.includes(name))) return names;
  throw new InvalidArgumentError(`It must be some of ${TYPES.join(', ')}.`);
}

export function withSourceDir(action: Command): Command {
  return action.option('--sourcedir <dir>', "the project's top folder", '.');
}

export function withSelection(action: Command): Command {
  return withSourceDir(action).option('--types <types>', `only these kinds of wrap: ${TYPES.join(',')}`, types);
}
