import { join } from 'node:path';
import { execa } from 'execa';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { CLI, REPOSITORY } from './support/sandbox.js';

const CASES = join(REPOSITORY, 'test cases');

test.for(fs.readdirSync(CASES))('the projects in test cases/%s pass', { timeout: 600_000 }, async (suite) => {
  const strict = process.env['CI'] ? ['--fail-on-skip'] : [];
  const { exitCode, all } = await execa(process.execPath, [CLI, 'cases', ...strict, join(CASES, suite)], {
    reject: false,
    all: true,
  });
  expect(exitCode, all).toBe(0);
  expect(all).toMatch(/^\d+ passed, 0 failed/m);
});
