import { BuildError } from '../diagnostics/diagnostic.js';
import { checkBuildFolder, loadBuildFolder } from '../setup/build-folder.js';
import { regenerate, runNinja } from './ninja.js';
import type { RunContext } from './output.js';
import { findTarget, goalsOf } from './target-names.js';

export interface CompileRequest {
  readonly buildDir: string;
  /** Each is `[PATH/]NAME[.SUFFIX][:TYPE]`. None builds the default ones. */
  readonly targets: readonly string[];
  readonly clean: boolean;
  /** Zero or less gives the default, as it does for `loadAverage`. */
  readonly jobs: number;
  readonly loadAverage: number;
  readonly verbose: boolean;
  readonly ninjaArgs: readonly string[];
}

/** Builds targets with Ninja, and gives its exit status. */
export async function compile({ host }: RunContext, request: CompileRequest): Promise<number> {
  const { targets, clean, jobs, loadAverage, verbose, ninjaArgs } = request;
  if (clean && targets.length > 0) throw new BuildError('--clean takes no targets');
  const flags = [
    ...(jobs > 0 ? ['-j', String(jobs)] : []),
    ...(loadAverage > 0 ? ['-l', String(loadAverage)] : []),
    ...(verbose ? ['-v'] : []),
    ...ninjaArgs,
  ];
  if (targets.length === 0) {
    return runNinja(host, checkBuildFolder(host, request.buildDir), clean ? [...flags, 'clean'] : flags);
  }
  let graph = loadBuildFolder(host, request.buildDir);
  // A target may be new in a build file that was edited since the last setup.
  if (!ninjaArgs.includes('-n')) {
    const state = await regenerate(host, graph.buildDir);
    if (state === 'failed') return 1;
    if (state === 'renewed') graph = loadBuildFolder(host, request.buildDir);
  }
  const ids = targets.map((text) => findTarget(graph, text).id);
  return runNinja(host, graph.buildDir, [...flags, ...goalsOf(graph, ids)]);
}
