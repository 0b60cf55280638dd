import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { libraryTrims } from '../../scripts/bundling/library-trims.js';
import { parse } from '../../src/parser/parse.js';
import { REPOSITORY } from '../support/sandbox.js';

test("the command's trimmed Chevrotain parses as the published one does", async () => {
  const { outputFiles } = await build({
    entryPoints: [join(REPOSITORY, 'src/parser/parse.ts')],
    ...{ bundle: true, platform: 'node', write: false, plugins: [libraryTrims] },
  });
  const code = outputFiles![0]!.text;
  expect(code).not.toMatch(/lodash-es|initCharCodeToOptimizedIndexMap\(\);/);
  const module = { exports: { parse } };
  new Function('module', 'require', code)(module, createRequire(import.meta.filename));

  const text = fs.readFileSync(join(REPOSITORY, 'test cases/language/2 control flow/meson.build'), 'utf8');
  const faults = ['', '(', ']', ' if ', ',', '‘', '語', '\n', "'"];
  for (const [index, fault] of faults.entries()) {
    for (let at = index * 7; at < text.length; at += 400) {
      const changed = text.slice(0, at) + fault + text.slice(at + 1);
      expect(JSON.stringify(module.exports.parse(changed, 'f'))).toBe(JSON.stringify(parse(changed, 'f')));
    }
  }
});
