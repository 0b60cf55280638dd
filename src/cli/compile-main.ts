// The entry of the bundle for `kaon compile`. Ninja finds that there is nothing to do sooner than the rest of kaon
// loads, so the two usual forms of the command go straight to it. Anything unusual is left to the whole command.

import { resolve } from 'node:path';
import { NodeHost } from '../host/node-host.js';
import { commandLine, exitNow } from '../host/system.js';
import { runNinja } from '../runner/ninja.js';
import { isSetUpHere } from '../setup/glance.js';

function folderOf([, ...words]: readonly string[]): string | undefined {
  if (words.length === 0) return '.';
  return words.length === 2 && words[0] === '-C' ? words[1] : undefined;
}

async function main(): Promise<void> {
  const folder = folderOf(commandLine());
  try {
    const host = new NodeHost();
    const buildDir = folder && host.realPath(resolve(host.cwd, folder));
    if (buildDir && isSetUpHere(host, buildDir)) exitNow(await runNinja(host, buildDir, []));
  } catch {
    // Ninja has not started. The whole command meets the same fault, and reports it.
  }
  await import('./main.js');
}

void main();
