import { versionMeets } from '../values/version.js';

/** Says what is wrong with a version, if it does not meet all the conditions. An unknown one meets none. */
export function versionProblem(version: string | undefined, conditions: readonly string[]): string | undefined {
  if (conditions.length === 0) return undefined;
  const wanted = conditions.map((condition) => `'${condition}'`).join(' and ');
  if (version === undefined || version === 'unknown' || version === 'undefined') {
    return `its version is unknown, and ${wanted} is needed`;
  }
  if (conditions.every((condition) => versionMeets(version, condition.trim()))) return undefined;
  return `it has version ${version}, and ${wanted} is needed`;
}
