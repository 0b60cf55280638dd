import { BuildError } from '../diagnostics/diagnostic.js';

const PLAIN_WORD = /^[\w@%+=:,./-]+$/;
const PIECE = /\s+|'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\([^])|([^\s'"\\]+)|([^])/g;

/** Quotes a word so that a POSIX shell passes it on unchanged. */
export function quoteWord(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`;
}

export function joinWords(words: readonly string[]): string {
  return words.map(quoteWord).join(' ');
}

/** Splits text such as `CFLAGS` into words, honouring quotes and backslashes and expanding nothing. */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const [, single, double, escaped, plain, stray] of text.matchAll(PIECE)) {
    if (stray !== undefined) {
      throw new BuildError(`${stray === '\\' ? 'a backslash ends' : 'a quote is not closed in'} the text: ${text}`);
    }
    const piece = single ?? double?.replace(/\\(["\\])/g, '$1') ?? escaped ?? plain;
    if (piece !== undefined) word = (word ?? '') + piece;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}
