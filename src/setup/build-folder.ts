import { join, resolve } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { GRAPH_VERSION, type Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';

export const GRAPH_FILE = 'meson-private/kaon-graph.json';

/** The graph that the last successful setup stored. */
export function loadBuildFolder(host: Host, dir: string): Graph {
  const bytes = host.readFile(join(resolve(host.cwd, dir), GRAPH_FILE));
  if (!bytes) throw new BuildError(`'${dir}' is not a build folder`);
  const graph = JSON.parse(new TextDecoder().decode(bytes)) as Graph;
  if (graph.version !== GRAPH_VERSION) throw new BuildError(`'${dir}' was set up by another version of kaon`);
  return graph;
}
