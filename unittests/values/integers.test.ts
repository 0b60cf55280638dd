import fc from 'fast-check';
import { expect, it } from 'vitest';
import { calculate } from '../../src/values/integers.js';
import { toInteger } from '../../src/values/value.js';

const integer = fc.oneof(...[4n, 53n, 54n, 80n].map((bits) => fc.bigInt(-(2n ** bits), 2n ** bits)));

it('is exact on both sides of the largest safe number', () => {
  fc.assert(
    fc.property(integer, integer, (a, b) => {
      const result = (operator: Parameters<typeof calculate>[0]) => calculate(operator, toInteger(a), toInteger(b));
      expect([result('+'), result('-'), result('*')]).toEqual([a + b, a - b, a * b].map(toInteger));
      if (b === 0n) return;
      const floor = a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
      expect([result('/'), result('%')]).toEqual([floor, a - floor * b].map(toInteger));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
