import { BuildError } from '../diagnostics/diagnostic.js';
import type { Graph } from '../graph/graph.js';
import type { TargetId } from '../graph/inputs.js';
import { runAttached } from '../host/attached-process.js';
import type { Environment, Host } from '../host/host.js';
import { findNinja } from '../host/ninja-program.js';
import { commandTargetName } from '../planner/commands/index.js';
import { Planner } from '../planner/planner.js';

/** The exit status that a shell would give for a process's status. */
export function toExitStatus(status: number): number {
  return status < 0 ? 128 - status : status;
}

/** Runs Ninja in a build folder with its output passed through, and gives its exit status. */
export async function runNinja(
  host: Host,
  buildDir: string,
  args: readonly string[],
  env: Environment = host.env,
): Promise<number> {
  const ninja = findNinja(host);
  // With -C, Ninja says where it runs, which editors need to resolve the paths in errors.
  const place = host.realPath(buildDir) === host.cwd ? [] : ['-C', buildDir];
  const { status, startError } = await runAttached({ argv: [ninja, ...place, ...args], cwd: host.cwd, env });
  if (startError) throw new BuildError(`cannot run '${ninja}': ${startError}`);
  return toExitStatus(status);
}

/** Configures again if a build file has changed. It prints nothing otherwise. */
export async function regenerate(host: Host, buildDir: string): Promise<'current' | 'renewed' | 'failed'> {
  const { status, stdout } = host.run({ argv: [findNinja(host), '-n', 'build.ninja'], cwd: buildDir });
  if (status === 0 && /: (no work|nothing) to do/.test(stdout)) return 'current';
  return (await runNinja(host, buildDir, ['build.ninja'])) === 0 ? 'renewed' : 'failed';
}

/** The names that make Ninja build these targets. */
export function goalsOf(graph: Graph, ids: readonly TargetId[]): string[] {
  const planner = new Planner(graph, []);
  const goals = [...new Set(ids)]
    .map(planner.target)
    .flatMap((target) =>
      target.kind === 'run' || target.kind === 'alias'
        ? commandTargetName(planner, target)
        : target.outputs.map(planner.relative),
    );
  return goals.map((goal) => (goal.startsWith('-') ? `./${goal}` : goal));
}
