// Meson counts and orders the code points of a string, where JavaScript takes UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

/** The class of the characters that Python counts as white space, without its brackets. */
export const SPACES = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000';
const SPACE = new RegExp(`[${SPACES}]`);
const RUN_OF_SPACES = new RegExp(`[${SPACES}]+`);
// eslint-disable-next-line no-control-regex -- the file, group and record separators end a line too
const LINE_END = /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/;

/** Something that can be indexed by code point: the string itself, where that is the same. */
export function codePoints(text: string): string | readonly string[] {
  return SURROGATE.test(text) ? Array.from(text) : text;
}

/** Negative positions count from the end. */
export function sliceText(text: string, start?: number, end?: number): string {
  const slice = codePoints(text).slice(start, end);
  return typeof slice === 'string' ? slice : slice.join('');
}

export function compareText(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** Takes these characters, or else white space, off both ends. */
export function stripText(text: string, characters?: string): string {
  const points = codePoints(text);
  const unwanted = characters === undefined ? undefined : codePoints(characters);
  const strips = (point = ''): boolean => unwanted?.includes(point) ?? SPACE.test(point);
  let [start, end] = [0, points.length];
  while (start < end && strips(points[start])) start++;
  while (start < end && strips(points[end - 1])) end--;
  return sliceText(text, start, end);
}

export function splitAtSpaces(text: string, limit?: number): string[] {
  return text.split(RUN_OF_SPACES, limit).filter((word) => word !== '');
}

export function splitLines(text: string, limit?: number): string[] {
  const lines = text.split(LINE_END, limit);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}
