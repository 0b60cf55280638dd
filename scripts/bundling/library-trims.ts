import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';

/** A change to a library that leaves its results as they are. Each text must be in the file just once. */
interface Trim {
  readonly library: string;
  readonly file: RegExp;
  readonly replacements: readonly (readonly [from: string, to: string])[];
}

const TRIMS: readonly Trim[] = [
  {
    // It looks at `process.stdout` for a default that kaon never uses, and that makes Node load its streams.
    library: 'picocolors',
    file: /picocolors\/picocolors\.js$/,
    replacements: [['let p = process || {}', 'let p = {}']],
  },
  {
    // It fills a table for all 65,536 characters at start, to save a division for those beyond Latin-1.
    library: 'chevrotain',
    file: /chevrotain\/lib\/src\/scan\/lexer\.js$/,
    replacements: [
      [': charCodeToOptimizedIdxMap[charCode];', ': 255 + ~~(charCode / 255);'],
      ['initCharCodeToOptimizedIndexMap();', ''],
      // This never runs now. It is here for the build to fail if the formula changes.
      ['charCodeToOptimizedIdxMap[i] = i > 255 ? 255 + ~~(i / 255) : i;', ''],
    ],
  },
];

function trimmed(path: string, { replacements }: Trim): string {
  return replacements.reduce(
    (code, [from, to]) => {
      const parts = code.split(from);
      if (parts.length !== 2) throw new Error(`${path} has '${from}' ${parts.length - 1} times; review its trim`);
      return parts.join(to);
    },
    readFileSync(path, 'utf8'),
  );
}

/** Takes work that kaon has no use for out of the start of its libraries. */
export const libraryTrims: Plugin = {
  name: 'library-trims',
  setup(bundler) {
    bundler.onResolve({ filter: /^lodash-es$/ }, ({ importer }) =>
      importer.includes('chevrotain/') ? { path: resolve('scripts/bundling/plain-lodash.ts') } : undefined,
    );
    const imported = new Set<Trim>();
    const applied = new Set<Trim>();
    for (const trim of TRIMS) {
      bundler.onResolve({ filter: new RegExp(`^${trim.library}$`) }, () => void imported.add(trim));
      bundler.onLoad({ filter: trim.file }, ({ path }) => {
        applied.add(trim);
        return { contents: trimmed(path, trim) };
      });
    }
    bundler.onEnd(() => ({
      errors: [...imported]
        .filter((trim) => !applied.has(trim))
        .map(({ library, file }) => ({ text: `${library} has no file like ${String(file)}; review its trim` })),
    }));
  },
};
