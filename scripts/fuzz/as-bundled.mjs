// Gives the sources what the bundler and Vite do: `import text from './file.c?raw'`, and `require`. Use it with `--import`.

import { readFileSync } from 'node:fs';
import { createRequire, register } from 'node:module';
import { URL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  register(import.meta.url);
  globalThis.require = createRequire(import.meta.url);
}

export function load(url, context, next) {
  if (!url.endsWith('?raw')) return next(url, context);
  const source = `export default ${JSON.stringify(readFileSync(new URL(url), 'utf8'))};`;
  return { format: 'module', source, shortCircuit: true };
}
