import fc from 'fast-check';

const PIECES = [
  ...' \'"$:#|&;<>(){}[]*?!~%=,^`@-+.',
  ...['  ', '$HOME', '${x}', '$(id)', '$ ', '&amp;', '</script>', '<!--', ']]>', '%s', '__proto__'],
  ...['a', 'Z', '7', 'é', 'e\u0301', 'ж', '漢', 'ع', '😀', '\u00a0', '\u2028'],
];

export function textOf(pieces: readonly string[]) {
  return fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 6 });
}

/** What one argument can hold. */
export const awkwardText = fc.oneof(
  { weight: 20, arbitrary: textOf([...PIECES, '/', '\\', '\\n', '\\N', '\n', '\r', '\t', '\x01', '\x1b', '\x7f']) },
  fc.constant(''),
);

/** What the name of a file can hold, in a Ninja file. */
export const awkwardName = textOf(PIECES.filter((piece) => !piece.includes('/'))).filter(
  (name) => !/^\.\.?$/.test(name),
);

export function several<T>(arbitrary: fc.Arbitrary<T>, count: number) {
  return fc.uniqueArray(arbitrary, { minLength: count, maxLength: count });
}

/** Each run makes a real build, so there are few, each with many texts. `npm run text -- RUNS SEED` makes more. */
export const RUNS = {
  numRuns: Number(process.env['TEXT_RUNS'] ?? 2),
  seed: Number(process.env['TEXT_SEED'] ?? 1),
  endOnFailure: true,
};

/** A string or an array in Meson's syntax. */
export function literal(value: string | readonly string[]): string {
  if (typeof value !== 'string') return `[${value.map(literal).join(', ')}]`;
  return `'${value.replace(/['\\\p{Cc}]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}

/** The words that `printf '%s\0'` has printed. */
export function printedWords(text: string) {
  return text.split('\0').slice(0, -1);
}
