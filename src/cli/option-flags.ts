import { InvalidArgumentError, Option, type Command } from 'commander';
import { BuildError } from '../diagnostics/diagnostic.js';
import { splitSetting } from '../options/assignment.js';
import { BUILTIN_OPTIONS } from '../options/builtin-options.js';
import type { OptionDefinition } from '../options/definition.js';

type Setting = readonly [key: string, value: string];

/** The flags that set options. The others are named after their built-in options, as commander spells those. */
export interface OptionFlags {
  readonly D?: readonly Setting[];
  readonly [attribute: string]: unknown;
}

function flagOf(key: string, { type, description, choices }: OptionDefinition): Option {
  const name = key === 'warning_level' ? 'warnlevel' : key.replaceAll('_', '-');
  const flag = new Option(type === 'boolean' ? `--${name}` : `--${name} <value>`, description);
  return (choices ? flag.choices(choices) : flag).helpGroup('Built-in options:');
}

function builtinFlags(): (readonly [key: string, flag: Option])[] {
  return BUILTIN_OPTIONS.filter(({ section }) => section !== 'backend').flatMap((definition) => {
    const keys = definition.perMachine ? [definition.name, `build.${definition.name}`] : [definition.name];
    return keys.map((key) => [key, flagOf(key, definition)] as const);
  });
}

function addSetting(text: string, earlier: readonly Setting[] = []): Setting[] {
  if (!text.includes('=')) throw new InvalidArgumentError('It must have the form option=value.');
  return [...earlier, splitSetting(text)];
}

export function defineOptionFlags(command: Command): void {
  command.option('-D <option=value>', 'set an option; may be repeated', addSetting);
  for (const [, flag] of builtinFlags()) command.addOption(flag);
}

export function settingsOf(flags: OptionFlags): Setting[] {
  const { D: defined = [] } = flags;
  const flagged = builtinFlags().flatMap(([key, flag]): Setting[] => {
    const value = flags[flag.attributeName()] as string | true | undefined;
    if (value === undefined) return [];
    if (defined.some(([other]) => other === key)) {
      throw new BuildError(`the option '${key}' is given both as -D${key} and as ${flag.long}`);
    }
    return [[key, String(value)]];
  });
  return [...flagged, ...defined];
}
