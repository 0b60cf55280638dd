// Ninja cannot watch the environment, so setup compares the variables that each crate has read with `env!`.

import { isCrateTarget, type CrateTarget } from '../graph/crate.js';
import type { Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { variablesFileOf } from '../planner/rust/index.js';

function linesOf(host: Host, path: string | undefined): string[] {
  const bytes = path === undefined ? undefined : host.readFile(path);
  return bytes ? Buffer.from(bytes).toString().split('\n') : [];
}

/** As rustc writes it in a depfile. */
function escaped(value: string): string {
  return value.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}

function hasChangedVariable(host: Host, target: CrateTarget): boolean {
  const { env = {}, late } = target.crate;
  return linesOf(host, variablesFileOf(target)).some((line) => {
    const [, name, seen] = /^# env-dep:([^=]+)(?:=(.*))?$/s.exec(line) ?? [];
    if (name === undefined || Object.hasOwn(env, name)) return false;
    const value = host.env[name];
    if (seen === (value === undefined ? undefined : escaped(value))) return false;
    return !linesOf(host, late?.env?.path).some((fromScript) => fromScript.startsWith(`${name}=`));
  });
}

/** Has the next build compile the crates again that have read a variable whose value is now another. */
export function removeStaleCrates(host: Host, { buildDir, targets }: Graph): void {
  const crates = targets.filter(isCrateTarget);
  if (crates.length === 0 || !host.status(`${buildDir}/.ninja_log`)) return;
  for (const target of crates) if (hasChangedVariable(host, target)) host.remove(target.outputs[0] ?? '');
}
