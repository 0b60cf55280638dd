import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, it } from 'vitest';
import { Sandbox } from '../support/sandbox.js';

it('copies a very old file with its time, and only once', () => {
  const sandbox = new Sandbox({ 'meson.build': "project('p')\nimport('fs').copyfile('a $b')", 'a $b': 'text' });
  fs.utimesSync(join(sandbox.sourceDir, 'a $b'), 1000, 1000);
  sandbox.setup();
  sandbox.ninja();
  expect(fs.statSync(join(sandbox.buildDir, 'a $b')).mtimeMs).toBe(1_000_000);
  expect(sandbox.ninja()).toContain('no work to do');
});
