// Writes the names for the \N{…} escape, from a folder of the Unicode Character Database.
// Usage: tsx scripts/generate/unicode-names.ts /usr/share/unicode

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync } from 'node:zlib';

const [folder = '/usr/share/unicode'] = process.argv.slice(2);
const FIRST_SYLLABLE = 0xac00;

function read(file: string): string {
  return readFileSync(join(folder, file), 'utf8');
}

function namesIn(file: string): [code: number, name: string][] {
  const rows = read(file).matchAll(/^([\dA-F]+); ?([A-Z\d -]*?) *[;#]/gm);
  return Array.from(rows, ([, code = '', name = '']) => [parseInt(code, 16), name]);
}

function hangulSyllables(): [code: number, name: string][] {
  const jamo = new Map(namesIn('Jamo.txt'));
  return Array.from({ length: 11172 }, (_, index) => {
    const parts = [...String.fromCharCode(FIRST_SYLLABLE + index).normalize('NFD')];
    return [FIRST_SYLLABLE + index, `HANGUL SYLLABLE ${parts.map((part) => jamo.get(part.charCodeAt(0))).join('')}`];
  });
}

let expected = 0;
const lines = [...namesIn('UnicodeData.txt'), ...hangulSyllables(), ...namesIn('NameAliases.txt')].map(
  ([code, name]) => {
    const line = code === expected ? name : `${name};${code}`;
    expected = code + 1;
    return line;
  },
);
const table = {
  source: `Version ${/NameAliases-([\d.]+\d)/.exec(read('NameAliases.txt'))?.[1]} of the Unicode Character Database, © Unicode, Inc., under https://www.unicode.org/license.txt`,
  format: 'Brotli in Base64: a name a line, with ";" and its code point unless that follows the one before.',
  names: brotliCompressSync(lines.join('\n')).toString('base64'),
};
writeFileSync('src/lexer/unicode-names.json', `${JSON.stringify(table, undefined, 2)}\n`);
