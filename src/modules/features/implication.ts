import { mergeEntries } from './entries.js';
import type { Feature } from './feature.js';

/** In order of rising interest, and among equals in order of creation. */
export function byInterest(features: Iterable<Feature>): Feature[] {
  return [...features].sort((a, b) => a.interest - b.interest || a.serial - b.serial);
}

export function byFallingInterest(features: Iterable<Feature>): Feature[] {
  return [...features].sort((a, b) => b.interest - a.interest || a.serial - b.serial);
}

/** All that these features imply, directly or not. One of them is in it only when something implies it. */
export function impliedBy(features: readonly Feature[]): Set<Feature> {
  const implied = new Set(features.flatMap((feature) => feature.implies));
  // A set's iterator also visits what is added on the way.
  for (const feature of implied) for (const next of feature.implies) implied.add(next);
  return implied;
}

export function withImplied(features: readonly Feature[]): Set<Feature> {
  return new Set([...features, ...impliedBy(features)]);
}

/** Those that nothing among them implies, which name a target. If all are implied, the most interesting stands for them. */
export function prevalentOf(features: readonly Feature[]): Feature[] {
  const implied = impliedBy(features);
  const sorted = byInterest(new Set(features));
  const prevalent = sorted.filter((feature) => !implied.has(feature));
  return prevalent.length > 0 ? prevalent : sorted.slice(-1);
}

/** The interest of a target: that of its best feature, and one more for each other prevalent one. */
export function interestOfTarget(features: readonly Feature[]): number {
  const prevalent = prevalentOf(features);
  return (prevalent.at(-1)?.interest ?? 0) + prevalent.length - 1;
}

/** The compiler arguments of these features together, of which the more interesting wins a conflict. */
export function argumentsOf(features: Iterable<Feature>): string[] {
  return mergeEntries(byInterest(features).flatMap(({ args }) => args));
}

export function namesOf(features: Iterable<Feature>): string[] {
  return [...features].map(({ name }) => name);
}
