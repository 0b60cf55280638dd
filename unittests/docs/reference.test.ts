import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { renderReference } from '../../scripts/generate/reference.js';
import { REPOSITORY } from '../support/sandbox.js';

test('docs/reference says what the signatures say (`npm run reference` writes it)', async () => {
  const folder = join(REPOSITORY, 'docs/reference');
  const pages = renderReference();
  for (const [file, text] of pages) await expect(text).toMatchFileSnapshot(join(folder, file));
  expect(fs.readdirSync(folder).filter((file) => !pages.has(file))).toEqual([]);
});
