import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { libraryTrims } from '../scripts/bundling/library-trims.js';
import { Sandbox } from './support/sandbox.js';

async function bundleWith(file: string, code: string) {
  const { sourceDir } = new Sandbox({
    'node_modules/picocolors/package.json': JSON.stringify({ main: file }),
    [`node_modules/picocolors/${file}`]: code,
  });
  const stdin = { contents: "require('picocolors')", resolveDir: sourceDir };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    write: false,
    logLevel: 'silent',
    plugins: [libraryTrims],
  });
  return outputFiles[0]?.text;
}

test('a trim is made, or the build fails', async () => {
  const known = 'let p = process || {};\nexports.p = p;';
  expect(await bundleWith('picocolors.js', known)).toContain('p = {}');
  await expect(bundleWith('picocolors.js', 'exports.p = process;')).rejects.toThrow('0 times; review its trim');
  await expect(bundleWith('moved.js', known)).rejects.toThrow('picocolors has no file like');
});
