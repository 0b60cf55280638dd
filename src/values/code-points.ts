// Meson counts and orders the code points of a string, where JavaScript takes UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

/** The class of the characters that Python counts as white space, without its brackets. */
export const SPACES = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000';
const SPACE = new RegExp(`[${SPACES}]`);
const RUN_OF_SPACES = new RegExp(`[${SPACES}]+`);
// eslint-disable-next-line no-control-regex -- the file, group and record separators end a line too
const LINE_END = /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/;

/** How many units the code point at this offset has. */
function widthAt(text: string, offset: number): number {
  return (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
}

export function countPoints(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let offset = 0; offset < text.length; offset += widthAt(text, offset)) count++;
  return count;
}

function offsetOf(text: string, position: number): number {
  let offset = 0;
  const points = position < 0 ? position + countPoints(text) : position;
  for (let left = points; left > 0 && offset < text.length; left--) offset += widthAt(text, offset);
  return offset;
}

/** Negative positions count from the end. */
export function sliceText(text: string, start = 0, end = Infinity): string {
  return SURROGATE.test(text) ? text.slice(offsetOf(text, start), offsetOf(text, end)) : text.slice(start, end);
}

export function compareText(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** Takes these characters, or else white space, off both ends. */
export function stripText(text: string, characters?: string): string {
  const unwanted = characters === undefined ? undefined : new Set(characters);
  const strips = (point: string): boolean => unwanted?.has(point) ?? SPACE.test(point);
  let [start, end] = [0, text.length];
  while (start < end && strips(text.slice(start, start + widthAt(text, start)))) start += widthAt(text, start);
  while (start < end && strips(text.slice(end - widthAt(text, end - 2), end))) end -= widthAt(text, end - 2);
  return text.slice(start, end);
}

export function splitAtSpaces(text: string, limit?: number): string[] {
  return text.split(RUN_OF_SPACES, limit).filter((word) => word !== '');
}

export function splitLines(text: string, limit?: number): string[] {
  const lines = text.split(LINE_END, limit);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}
