import { lstatSync, statSync } from 'node:fs';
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

/** What no archive, checkout or copy can give a file on the disk: its inode, and the time of that inode's last change. */
export function fileIdentity(path: string): string | undefined {
  try {
    const { ino, ctimeNs } = lstatSync(path, { bigint: true });
    return `${ino}-${ctimeNs}`;
  } catch {
    return undefined;
  }
}
