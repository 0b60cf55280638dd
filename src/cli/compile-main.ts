// The entry of the bundle for `kaon compile`. A build with nothing to do is over sooner than the command-line parser
// loads, so the two usual forms of the command go straight to Ninja.

import { NodeHost } from '../host/node-host.js';
import { commandLine, setExitStatus } from '../host/system.js';
import { runNinja } from '../runner/ninja.js';
import { checkBuildFolder } from '../setup/build-folder.js';

function folderOf([, ...words]: readonly string[]): string | undefined {
  if (words.length === 0) return '.';
  return words.length === 2 && words[0] === '-C' ? words[1] : undefined;
}

async function main(): Promise<void> {
  const folder = folderOf(commandLine());
  const host = new NodeHost();
  try {
    if (folder !== undefined) return setExitStatus(await runNinja(host, checkBuildFolder(host, folder), []));
  } catch {
    // Ninja has not started. The whole command meets the same fault, and reports it.
  }
  await import('./main.js');
}

void main();
