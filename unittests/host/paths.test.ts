import { relative, resolve } from 'node:path';
import fc from 'fast-check';
import { test } from 'vitest';
import { relativeFrom, resolveIn } from '../../src/host/paths.js';

test('resolveIn agrees with resolve', () => {
  const paths = fc.string({ unit: fc.constantFrom('a', '.', '/', '\n'), maxLength: 8 });
  fc.assert(
    fc.property(fc.constantFrom('/', '/x', '/x/y'), paths, (dir, path) => resolveIn(dir, path) === resolve(dir, path)),
    { seed: 1, numRuns: 5000 },
  );
});

test('relativeFrom agrees with relative', () => {
  const path = fc.array(fc.constantFrom('a', 'ab', 'b', '.c'), { maxLength: 4 }).map((parts) => `/${parts.join('/')}`);
  fc.assert(
    fc.property(path, fc.array(path), (base, paths) => {
      const fromBase = relativeFrom(base);
      return paths.every((each) => fromBase(each) === relative(base, each));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
