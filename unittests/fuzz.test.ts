import { join } from 'node:path';
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { fuzz } from '../scripts/fuzz/run.js';
import { REPOSITORY } from './support/sandbox.js';
import { needsTools } from './support/tools.js';

test('no mutation crashes or hangs a parser', () => {
  const faults: string[] = [];
  const folders = ['test cases', 'examples'].map((name) => join(REPOSITORY, name));
  const tallies = fuzz(
    { folders, count: 2500, seed: 1, stretchRate: 0.002, hangMs: 60_000 },
    ({ format, origin, cause }) => faults.push(`${format}, from ${origin}: ${cause.slice(0, 1000)}`),
  );
  expect(faults).toEqual([]);
  expect([...tallies].filter(([, { parsed }]) => parsed === 0)).toEqual([]);
  expect([...tallies.values()].reduce((sum, { parsed }) => sum + parsed, 0)).toBeGreaterThan(2500 / 3);
});

test('random programs give the values and the errors that they give in Meson', (context) => {
  needsTools(context, 'meson');
  const { stdout } = execaSync('tsx', ['scripts/fuzz-programs/main.ts', '--count', '100'], {
    cwd: REPOSITORY,
    preferLocal: true,
  });
  expect(stdout).toMatch(/^100 programs agree, on \d{3,} values and \d\d errors; 0 differ/);
});
