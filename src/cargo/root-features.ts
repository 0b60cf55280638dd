import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { parseFeatureValue } from './feature-table.js';
import type { Package, ResolveRequest } from './model.js';

/** The notes for a feature that none of these packages has. */
export function featureAdvice(name: string, packages: readonly Package[]): string[] {
  const known = [...new Set(packages.flatMap(({ features }) => [...features.keys()]))].sort();
  const suggestion = didYouMean(name, known);
  if (suggestion.length > 0) return suggestion;
  const choices = known.length > 30 ? `see ${packages[0]?.manifestPath}` : `choose from ${known.join(', ')}`;
  return [known.length === 0 ? 'remove it, or declare it under [features]' : choices];
}

/**
 * Shares out the requested features, as `cargo --features` does. With the first resolver, plain names and
 * `defaultFeatures` are only for `current`, the package in whose folder Cargo would run.
 */
export function rootFeatures(
  roots: readonly Package[],
  request: ResolveRequest,
  current: Package | undefined,
): Map<Package, string[]> {
  const takesPlain = (pkg: Package): boolean => current === undefined || pkg === current || !roots.includes(current);
  const result = new Map(
    roots.map((pkg) => [pkg, request.defaultFeatures !== false || !takesPlain(pkg) ? ['default'] : []]),
  );
  for (const text of (request.features ?? []).flatMap((item) => item.match(/[^\s,]+/g) ?? [])) {
    const value = parseFeatureValue(text);
    const meaningFor = (pkg: Package): string | undefined => {
      if (value.kind !== 'forward')
        return takesPlain(pkg) && (pkg.features.has(text) || text === 'default') ? text : undefined;
      if (pkg.dependencies.some(({ name }) => name === value.name)) return text;
      return pkg.name === value.name ? value.feature : undefined;
    };
    let used = false;
    for (const [pkg, features] of result) {
      const meaning = meaningFor(pkg);
      if (meaning !== undefined) used = features.push(meaning) > 0;
    }
    if (used) continue;
    const names = roots.map(({ name }) => name).join(', ');
    const message =
      value.kind === 'forward'
        ? `unknown feature '${text}': '${value.name}' is not among ${names} or their dependencies`
        : `unknown feature '${text}' for ${names}`;
    throw new BuildError(message, { value: text, notes: value.kind === 'forward' ? [] : featureAdvice(text, roots) });
  }
  return result;
}
