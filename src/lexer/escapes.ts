import { BuildError } from '../diagnostics/diagnostic.js';
import { codePointNamed } from './unicode-names.js';

const ESCAPE = /\\(?:U[0-9a-fA-F]{8}|u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2}|[0-7]{1,3}|N\{[^}]+\}|[\\'abfnrtv])/g;

const LETTERS: Readonly<Record<string, string>> = {
  '\\': '\\',
  "'": "'",
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

function codePointOf(escape: string): number | undefined {
  if (escape[1] === 'N') return codePointNamed(escape.slice(3, -1));
  return /\d/.test(escape.charAt(1)) ? parseInt(escape.slice(1), 8) : parseInt(escape.slice(2), 16);
}

function decodeEscape(escape: string): string {
  const letter = LETTERS[escape.charAt(1)];
  if (letter !== undefined) return letter;
  const code = codePointOf(escape);
  if (code === undefined || code > 0x10ffff) {
    throw new BuildError(`the escape '${escape}' names no Unicode character`, {
      notes: ["for a plain backslash, write '\\\\'"],
    });
  }
  return String.fromCodePoint(code);
}

/** The text of a single-quoted string. A backslash that starts no escape stays. */
export function decodeEscapes(source: string): string {
  return source.includes('\\') ? source.replace(ESCAPE, decodeEscape) : source;
}
