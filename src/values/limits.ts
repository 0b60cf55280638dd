import { BuildError } from '../diagnostics/diagnostic.js';

/** In UTF-16 units. */
export const MAX_STRING_LENGTH = 2 ** 24;
/** Of an array or a dictionary. The items of a nested one count each time that it occurs. */
export const MAX_ITEMS = 2_000_000;
/** The length of all the strings in an array or a dictionary. */
export const MAX_TEXT = 2 ** 26;
export const MAX_DEPTH = 1000;
export const MAX_INTEGER_BITS = 65_536;
/** Of one loop. Only a range can be longer, and one that is left by `break` in time may have any length. */
export const MAX_ROUNDS = 10_000_000;
export const MAX_SUBDIR_DEPTH = 100;
export const MAX_SUBPROJECT_DEPTH = 50;

/** The error for something that has outgrown its limit: `what` is worded to be followed by the number. */
export function pastLimit(what: string, limit: number, unit: string): BuildError {
  return new BuildError(`${what} ${String(limit).replace(/\B(?=(\d{3})+$)/g, ',')} ${unit}`, {
    notes: ["this is one of kaon's limits, far above what a build needs; look for a loop that runs away"],
  });
}

/** Call it before the string is made, where that could take much more memory than the limit allows. */
export function assertStringLength(length: number): void {
  if (length > MAX_STRING_LENGTH) throw pastLimit('a string cannot be longer than', MAX_STRING_LENGTH, 'characters');
}

export function tooManyItems(): BuildError {
  return pastLimit('an array or dictionary cannot hold more than', MAX_ITEMS, 'items, with those of nested ones');
}

export function joinTexts(texts: readonly string[], separator: string): string {
  let length = -separator.length;
  for (const text of texts) length += separator.length + text.length;
  assertStringLength(length);
  return texts.join(separator);
}
