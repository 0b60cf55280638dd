import { join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { withAbsoluteCargoHome } from '../host/cargo-home.js';
import type { Host, ProcessResult } from '../host/host.js';
import { findOnPath } from '../host/search-path.js';
import type { WorkspaceOptions } from './model.js';

/** Runs a subcommand of Cargo on the workspace in `dir`. Gives `undefined` if there is no Cargo. */
export function runCargo(
  host: Host,
  dir: string,
  options: WorkspaceOptions,
  args: readonly string[],
): ProcessResult | undefined {
  const onPath = findOnPath(host, host.env['CARGO'] || 'cargo');
  const command = options.cargo?.() ?? (onPath === undefined ? undefined : [onPath]);
  if (command === undefined) return undefined;
  const offline = options.download === false ? ['--offline'] : [];
  const argv = [...command, ...args, ...offline, '--color=never', '--manifest-path', join(dir, 'Cargo.toml')];
  return host.run({ argv, cwd: options.configDir ?? dir, env: withAbsoluteCargoHome(host, host.env) });
}

/** Says that Cargo is missing, or what it said when it failed. */
export function cargoFailure(message: string, result: ProcessResult | undefined): BuildError {
  if (result === undefined) {
    return new BuildError(`${message}: Cargo was not found`, { notes: ['install Cargo, or set CARGO to its path'] });
  }
  const output = result.startError ?? result.stderr.slice(Math.max(0, result.stderr.search(/^error/m)));
  return new BuildError(message, { notes: [`Cargo says: ${output.trim()}`] });
}
