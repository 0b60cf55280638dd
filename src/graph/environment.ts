import type { Environment } from '../host/host.js';
import type { EnvironmentChange } from './inputs.js';

export function applyEnvironment(base: Environment, changes: readonly EnvironmentChange[]): Record<string, string> {
  const variables = new Map(Object.entries(base).filter((entry): entry is [string, string] => entry[1] !== undefined));
  for (const change of changes) {
    if (change.method === 'unset') {
      variables.delete(change.name);
      continue;
    }
    const present = variables.get(change.name);
    const kept = present === undefined || change.method === 'set' ? [] : [present];
    const parts = change.method === 'prepend' ? [...change.values, ...kept] : [...kept, ...change.values];
    variables.set(change.name, parts.join(change.separator));
  }
  return Object.fromEntries(variables);
}
