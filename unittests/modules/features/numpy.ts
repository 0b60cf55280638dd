import { join } from 'node:path';
import fs from 'fs-extra';
import type { TestContext } from 'vitest';
import { numpyMeson } from '../../../bench/numpy-cpu.js';
import { REPOSITORY } from '../../support/sandbox.js';
import { needs, needsTools } from '../../support/tools.js';

export const NUMPY = join(REPOSITORY, '.cache/numpy-2.4.6');

/** Gives the command of NumPy's Meson. */
export function needsNumpy(context: TestContext) {
  needs(context, `NumPy's source in ${NUMPY}`, fs.existsSync(NUMPY));
  needsTools(context, 'python3', 'ninja');
  return numpyMeson(NUMPY);
}
