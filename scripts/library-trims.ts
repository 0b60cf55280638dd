import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';

/** A change to a library that leaves its results as they are. Where a new version lacks the text, nothing is changed. */
interface Trim {
  readonly file: RegExp;
  readonly replacements: readonly (readonly [from: string, to: string])[];
}

const TRIMS: readonly Trim[] = [
  {
    // It looks at `process.stdout` for a default that kaon never uses, and that makes Node load its streams.
    file: /picocolors\/picocolors\.js$/,
    replacements: [['let p = process || {}', 'let p = {}']],
  },
  {
    // It fills a table for all 65,536 characters at start, to save a division for those beyond Latin-1.
    file: /chevrotain\/lib\/src\/scan\/lexer\.js$/,
    replacements: [
      [': charCodeToOptimizedIdxMap[charCode];', ': 255 + ~~(charCode / 255);'],
      ['initCharCodeToOptimizedIndexMap();', ''],
    ],
  },
];

/** Takes work that kaon has no use for out of the start of its libraries. */
export const libraryTrims: Plugin = {
  name: 'library-trims',
  setup(bundler) {
    bundler.onResolve({ filter: /^lodash-es$/ }, ({ importer }) =>
      importer.includes('chevrotain/') ? { path: resolve('scripts/plain-lodash.ts') } : undefined,
    );
    for (const { file, replacements } of TRIMS) {
      bundler.onLoad({ filter: file }, ({ path }) => {
        const code = readFileSync(path, 'utf8');
        if (!replacements.every(([from]) => code.includes(from))) return undefined;
        return { contents: replacements.reduce((text, [from, to]) => text.replace(from, to), code) };
      });
    }
  },
};
