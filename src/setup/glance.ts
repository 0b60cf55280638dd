import { join } from 'node:path';
import { GRAPH_VERSION } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { PRIVATE_DIR } from '../host/paths.js';

/**
 * Whether the two ends of the stored graph show that this version of kaon set the folder up, where it now lies. That is
 * all that a run of Ninja needs, and it takes no digest. After `false`, `checkBuildFolder` knows more.
 */
export function isSetUpHere(host: Host, buildDir: string): boolean {
  // Ninja finishes a setup that was cut short, but not without its own file.
  if (!host.status(join(buildDir, 'build.ninja'))?.size) return false;
  const bytes = host.readFile(join(buildDir, PRIVATE_DIR, 'kaon-graph.json'));
  if (bytes?.at(-1) !== '\n'.charCodeAt(0)) return false;
  const start = Buffer.from(bytes.subarray(0, 4096)).toString();
  return start.startsWith(`{"version":${GRAPH_VERSION},`) && start.includes(`"buildDir":${JSON.stringify(buildDir)},`);
}
