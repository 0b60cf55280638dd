import { join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { runAttached } from '../host/processes/attached-process.js';
import { withAbsoluteCargoHome } from '../host/cargo-home.js';
import type { Environment, Host } from '../host/host.js';
import { findNinja } from '../host/ninja-program.js';

/** The exit status that a shell would give for a process's status. */
export function toExitStatus(status: number): number {
  return status < 0 ? 128 - status : status;
}

/**
 * Ninja runs more steps than there are processors, which only slows rustc, as that has threads of its own.
 * A number would turn off a jobserver.
 */
function usualJobs(host: Host, buildDir: string, env: Environment): string[] {
  const hasRust = host.status(join(buildDir, 'rust-project.json')) !== undefined;
  return hasRust && !env['MAKEFLAGS']?.includes('--jobserver') ? ['-j', String(host.cpuCount)] : [];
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
  const jobs = args.includes('-j') ? [] : usualJobs(host, buildDir, env);
  const { status, startError } = await runAttached({
    argv: [ninja, ...place, ...jobs, ...args],
    cwd: host.cwd,
    env: withAbsoluteCargoHome(host, env),
  });
  if (startError) throw new BuildError(`cannot run '${ninja}': ${startError}`);
  return toExitStatus(status);
}

/** Configures again if a build file has changed. It prints nothing otherwise. */
export async function regenerate(host: Host, buildDir: string): Promise<'current' | 'renewed' | 'failed'> {
  const { status, stdout } = host.run({ argv: [findNinja(host), '-n', 'build.ninja'], cwd: buildDir });
  if (status === 0 && /: (no work|nothing) to do/.test(stdout)) return 'current';
  return (await runNinja(host, buildDir, ['build.ninja'])) === 0 ? 'renewed' : 'failed';
}
