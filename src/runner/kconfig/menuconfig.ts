import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { runAttached } from '../../host/processes/attached-process.js';
import type { Host } from '../../host/host.js';
import { findOnPath } from '../../host/search-path.js';
import { flattenTree } from '../../kconfig/flatten.js';
import type { RunContext } from '../output.js';
import type { Workspace } from './workspace.js';

/** Kconfiglib's, and then those of kconfig-frontends. */
const FRONT_ENDS = ['menuconfig', 'kconfig-mconf', 'kconfig-nconf'];

function findFrontEnd(host: Host): string[] {
  const program = FRONT_ENDS.map((name) => findOnPath(host, name)).find(Boolean);
  if (program !== undefined) return [program];
  // `pip install --user` puts the command in a folder that is often not on PATH.
  const python = findOnPath(host, 'python3');
  if (python && host.run({ argv: [python, '-c', 'import menuconfig'] }).status === 0)
    return [python, '-m', 'menuconfig'];
  throw new BuildError('menuconfig needs a Kconfig front end, and none is installed', {
    notes: [
      "get one with 'pip install kconfiglib', or with Debian's package 'kconfig-frontends'",
      'or edit .config as text',
    ],
  });
}

/** No front end knows all of the language, so each is given the tree as one plain file. */
export async function menuconfig({ host }: RunContext, workspace: Workspace): Promise<number> {
  const frontEnd = findFrontEnd(host);
  const scratch = `${workspace.configPath}.menu`;
  const kconfig = join(scratch, 'Kconfig');
  host.writeFile(kconfig, flattenTree(workspace.parse()));
  try {
    const { status, startError } = await runAttached({
      argv: [...frontEnd, kconfig],
      cwd: workspace.folder,
      env: workspace.env,
    });
    if (startError !== undefined) throw new BuildError(`cannot start ${frontEnd.join(' ')}: ${startError}`);
    return status === 0 ? 0 : 1;
  } finally {
    host.remove(scratch);
  }
}
