import { chmodSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Finds packages from where kaon's code lies, whichever script has loaded it. */
function ownRequire(): NodeJS.Require {
  return createRequire(import.meta.filename);
}

/** How to start a script. Electron, in which the plug-ins of many editors run, acts as Node only when told to. */
export function nodeCommand(): string[] {
  return [...(process.versions['electron'] ? ['env', 'ELECTRON_RUN_AS_NODE=1'] : []), process.execPath];
}

/** The command of this very package. A program that has bundled the library has only the `PATH` to find one on. */
export function packagedCommand(): string[] {
  try {
    return [...nodeCommand(), join(dirname(ownRequire().resolve('kaon-build/package.json')), 'dist/cli.cjs')];
  } catch {
    return ['kaon'];
  }
}

/** The Ninja of the optional package `ninja-runtime`, if that is installed beside kaon. */
export function packagedNinja(): string | undefined {
  try {
    const path = (ownRequire()('ninja-runtime') as () => string)();
    // It is published without the executable bit, and npm does not always set that.
    if ((statSync(path).mode & 0o111) === 0) chmodSync(path, 0o755);
    return path;
  } catch {
    return undefined;
  }
}
