import type { Random } from '../random.js';

/** What is special in one format or another, and what breaks careless code. */
const PIECES = [
  ...'()[]{}<>\'"`\\/#;:,.=+-*%!?&|^$@~ \t\n\r',
  ...[
    '""',
    "''",
    "'''",
    '"""',
    '\\\n',
    '$(',
    '${',
    '\\u',
    '\\x',
    '\\N{',
    '..',
    '../',
    '/',
    '\ufeff',
    '\u00a0',
    '\u2028',
  ],
  ...['“', '’', 'é', 'ß', 'İ', '日本', '😀', '\u0301', '\x1b', '\x7f'],
];
const WORDS = [
  ...['0', '-1', '1', '007', '0x', '0xffffffffffffffffff', '1e999', '4294967296', '99999999999999999999999', 'NaN'],
  ...['true', 'false', 'null', 'y', 'n', 'm', '[]', '{}', "''", '""', '[[]]', "['']", '[""]', "{'a': 1}", '{"a": 1}'],
  ...['__proto__', 'constructor', 'toString', 'length'],
];
const TEXTS = [
  '',
  ' ',
  '.',
  '..',
  '/',
  'a/../..',
  '-',
  '*',
  '@0@',
  '$x',
  'a b',
  'a:b',
  'é😀',
  '\\n',
  ...WORDS.slice(-4),
];
const TOKEN = /'[^'\n]*'|"[^"\n]*"|\w+/g;

type Edit = (text: string, random: Random, other: string) => string;

function insert(text: string, at: number, piece: string, replaced = 0): string {
  return text.slice(0, at) + piece + text.slice(at + replaced);
}

function onLines(change: (lines: string[], at: number, random: Random, other: string) => unknown): Edit {
  return (text, random, other) => {
    const lines = text.split('\n');
    change(lines, random.below(lines.length), random, other);
    return lines.join('\n');
  };
}

/** Replaces one match of a pattern. */
function onMatch(pattern: RegExp, change: (found: string, random: Random, all: string) => string): Edit {
  return (text, random, other) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    const { 0: found, index } = random.pick(matches);
    return insert(text, index, change(found, random, random.chance(0.7) ? text : other), found.length);
  };
}

const EDITS: readonly Edit[] = [
  (text, random) => insert(text, random.below(text.length + 1), random.pick(PIECES), random.below(2)),
  (text, random) => insert(text, random.below(text.length), '', 1 + random.below(8)),
  (text, random) => text.slice(0, random.below(text.length)),
  onLines((lines, at) => lines.splice(at, 1)),
  onLines((lines, at, random) => lines.splice(at, 0, random.pick(lines))),
  onLines((lines, at, random) => lines.splice(random.below(lines.length), 0, ...lines.splice(at, 1))),
  onLines((lines, at, random, other) => lines.splice(at, 0, random.pick(other.split('\n')))),
  onMatch(TOKEN, (_, random) => random.pick(WORDS)),
  onMatch(TOKEN, (found, random, all) => random.pick(all.match(TOKEN) ?? [found])),
  onMatch(/\w+/g, (found, random, all) => random.pick(all.match(/\w+/g) ?? [found])),
  onMatch(/\d+/g, (_, random) => random.pick(WORDS.slice(0, 9))),
  onMatch(/'[^'\n]*'|"[^"\n]*"/g, (found, random) => found.charAt(0) + random.pick(TEXTS) + found.charAt(0)),
];

const REPEATS = 50_000;

/** Repeats a short stretch, which shows up recursion with no limit, and work that grows faster than the text. */
function stretch(text: string, random: Random): string {
  const start = random.below(text.length);
  const line = text.slice(text.lastIndexOf('\n', start) + 1, text.indexOf('\n', start) + 1);
  if (line.length < 40 && random.chance(0.25)) return insert(text, text.indexOf('\n', start) + 1, line.repeat(REPEATS));
  const piece = random.chance(0.3) ? random.pick(PIECES) : text.slice(start, start + 1 + random.below(8));
  return insert(text, start, piece.repeat(REPEATS));
}

export function mutateBytes(original: Uint8Array, random: Random): Buffer {
  const bytes = Buffer.from(original);
  if (random.chance(0.1)) return bytes.subarray(0, random.below(bytes.length));
  random.some(1, 3, () => bytes.fill(random.pick([0, 0xff, random.below(256)]), ...rangeIn(bytes.length, random)));
  return bytes;
}

function rangeIn(length: number, random: Random): [number, number] {
  const start = random.below(length);
  return [start, Math.min(length, start + 1 + random.below(2))];
}

/** Gives a text that differs from the one given. `other` is another sample of the same format. */
export function mutateText(original: string, other: string, random: Random, stretchRate: number): string {
  let text = original;
  do text = random.pick(EDITS)(text, random, other);
  while (text === original || random.chance(0.3));
  return random.chance(stretchRate) ? stretch(text, random) : text;
}
