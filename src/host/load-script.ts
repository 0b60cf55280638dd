import { statSync } from 'node:fs';
import { createRequire } from 'node:module';

/** Node loads code from the disk, whichever host is in use. */
export function isScriptFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Runs a CommonJS or ES module, once in a process, and gives its exports. The command's bundle has no `import()`. */
export function loadScript(path: string): unknown {
  return createRequire(path)(path);
}
