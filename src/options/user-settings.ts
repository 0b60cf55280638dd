import type { OptionValue } from '../graph/project.js';
import { formatOptionKey, parseOptionKey } from './assignment.js';
import { BUILD_TYPES } from './builtin-options.js';
import { optionText } from './definition.js';

/** All that the user has said about a build. Defaults are no part of it, so an edited default takes effect. */
export interface UserSettings {
  /** Values by their keys, as after `-D`. */
  readonly options: readonly (readonly [key: string, value: OptionValue])[];
  /** Absolute paths. */
  readonly nativeFiles: readonly string[];
  readonly crossFiles: readonly string[];
  /** The toolchain's variables at the first setup. */
  readonly environment: Readonly<Record<string, string>>;
  readonly portable: boolean;
}

/** Lays new values over earlier ones. A new `buildtype` displaces an earlier `debug` and `optimization`. */
export function mergeOptions(
  earlier: UserSettings['options'],
  later: UserSettings['options'],
): UserSettings['options'] {
  const merged = new Map(earlier);
  for (const [text, value] of later) {
    const key = parseOptionKey(text);
    if (key.name !== 'buildtype' || merged.get(text) === value || !Object.hasOwn(BUILD_TYPES, String(value))) continue;
    for (const name of ['debug', 'optimization']) merged.delete(formatOptionKey({ ...key, name }));
  }
  return [...new Map([...merged, ...later])];
}

/** The arguments of `setup` that say the same. */
export function settingsAsArguments({ options, nativeFiles, crossFiles }: UserSettings): string[] {
  const written = (value: OptionValue): string =>
    typeof value === 'object' ? JSON.stringify(value) : optionText(value);
  return [
    ...options.map(([key, value]) => `-D${key}=${written(value)}`),
    ...crossFiles.map((file) => `--cross-file=${file}`),
    ...nativeFiles.map((file) => `--native-file=${file}`),
  ];
}
