import type { TestContext } from 'vitest';
import { NodeHost } from '../../src/host/node-host.js';
import { findOnPath } from '../../src/host/search-path.js';

/** Skips the test, naming what is missing. CI has everything, so there it fails instead. */
export function needs(context: TestContext, what: string, present: boolean) {
  if (present) return;
  if (process.env['CI']) throw new Error(`${what} is missing`);
  context.skip(`needs ${what}`);
}

export function needsTools(context: TestContext, ...programs: string[]) {
  const host = new NodeHost();
  for (const program of programs) needs(context, program, findOnPath(host, program) !== undefined);
}
