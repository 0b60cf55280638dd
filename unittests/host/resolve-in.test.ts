import { resolve } from 'node:path';
import fc from 'fast-check';
import { test } from 'vitest';
import { resolveIn } from '../../src/host/paths.js';

test('resolveIn agrees with resolve', () => {
  const paths = fc.string({ unit: fc.constantFrom('a', '.', '/', '\n'), maxLength: 8 });
  fc.assert(
    fc.property(fc.constantFrom('/', '/x', '/x/y'), paths, (dir, path) => resolveIn(dir, path) === resolve(dir, path)),
    { seed: 1, numRuns: 5000 },
  );
});
