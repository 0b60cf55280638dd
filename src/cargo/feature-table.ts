import { didYouMean } from '../diagnostics/suggest.js';
import type { Dependency, Manifest } from './model.js';
import type { TomlTable } from './toml.js';

/** `name`, `dep:name`, `name/feature` or `name?/feature`. */
export type FeatureValue =
  | { readonly kind: 'feature' | 'dependency'; readonly name: string }
  | { readonly kind: 'forward'; readonly name: string; readonly feature: string; readonly weak: boolean };

export function parseFeatureValue(text: string): FeatureValue {
  const slash = text.indexOf('/');
  if (slash < 0)
    return text.startsWith('dep:') ? { kind: 'dependency', name: text.slice(4) } : { kind: 'feature', name: text };
  const weak = text[slash - 1] === '?';
  return { kind: 'forward', name: text.slice(0, weak ? slash - 1 : slash), feature: text.slice(slash + 1), weak };
}

/** Reads `[features]`, and adds one for each optional dependency that no `dep:` names. */
export function readFeatures(table: TomlTable, dependencies: readonly Dependency[]): Map<string, readonly string[]> {
  const features = new Map(table.keys().map((name) => [name, table.strings(name) ?? []]));
  const values = new Set([...features.values()].flat());
  for (const { name, optional } of dependencies) {
    if (optional && !features.has(name) && !values.has(`dep:${name}`)) features.set(name, [`dep:${name}`]);
  }
  return features;
}

export function checkFeatures(table: TomlTable, { features, dependencies }: Manifest): void {
  const all = new Set(dependencies.map(({ name }) => name));
  const optional = new Set(dependencies.filter((dependency) => dependency.optional).map(({ name }) => name));
  for (const [feature, texts] of features) {
    // The first pattern spares most runs the time to compile the second.
    if (!/^\w[\w+.-]*$/.test(feature) && !/^[\p{XID_Start}\d_][\p{XID_Continue}+.-]*$/u.test(feature)) {
      throw table.error(feature, `'${feature}' is not a valid name for a feature`);
    }
    for (const text of texts) {
      const { kind, name } = parseFeatureValue(text);
      const known = { feature: features, dependency: optional, forward: all }[kind];
      if (known.has(name)) continue;
      const what = { feature: 'a feature', dependency: 'an optional dependency', forward: 'a dependency' }[kind];
      const notes = optional.has(name) ? [`write 'dep:${name}'`] : didYouMean(name, known.keys());
      throw table.error(feature, `the feature '${feature}' includes '${text}', but '${name}' is not ${what}`, ...notes);
    }
  }
}
