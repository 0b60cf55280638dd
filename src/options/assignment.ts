import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import type { OptionValue } from '../graph/project.js';
import type { MachineRole } from '../graph/toolchain.js';
import { bool, dictOf, int, listOf, oneOf, str, type Type } from '../values/types.js';
import { isDict } from '../values/value.js';

/** An option's name as `-D` takes it, in its parts: `[subproject:][build.]name`. */
export interface OptionKey {
  readonly name: string;
  /** Absent when no project is named. Empty in `:name`, which means the main project alone. */
  readonly subproject?: string;
  readonly machine: MachineRole;
}

/** A value that someone gave for an option. It has not been checked yet. */
export interface Assignment extends OptionKey {
  readonly value: OptionValue;
  readonly span?: Span;
  /** It was accepted in an earlier run. If the project has changed under it, it is passed over and is no error. */
  readonly remembered?: boolean;
}

/** Values by their keys as written. */
export type OptionSettings = ReadonlyMap<string, OptionValue>;

export function parseOptionKey(text: string): OptionKey {
  const colon = text.indexOf(':');
  const rest = text.slice(colon + 1);
  const machine = rest.startsWith('build.') ? 'build' : 'host';
  const name = machine === 'build' ? rest.slice('build.'.length) : rest;
  return colon < 0 ? { name, machine } : { name, machine, subproject: text.slice(0, colon) };
}

export function formatOptionKey({ name, subproject, machine }: OptionKey): string {
  return `${subproject === undefined ? '' : `${subproject}:`}${machine === 'build' ? 'build.' : ''}${name}`;
}

export function toAssignments(settings: Iterable<readonly [string, OptionValue]>, span?: Span): Assignment[] {
  return [...settings].map(([key, value]) => ({ ...parseOptionKey(key), value, span }));
}

/** Splits `name=value`. */
export function splitSetting(text: string): [key: string, value: string] {
  const equals = text.indexOf('=');
  if (equals < 0) throw new BuildError(`'${text}' must have the form option=value`, { value: text });
  return [text.slice(0, equals), text.slice(equals + 1)];
}

/** The type of `default_options` and `override_options`. It is empty when it is not given. */
export const optionSettings: Type<OptionSettings> = oneOf(
  listOf(str),
  dictOf<OptionValue>(oneOf(str, bool, int, listOf(str))).since('1.2.0'),
)
  .map((given): OptionSettings => {
    return isDict(given) ? (given as OptionSettings) : new Map((given as readonly string[]).map(splitSetting));
  })
  .default(new Map());
