import { BuildError, didYouMean, type Call } from '../../interpreter/module-api.js';
import { architectureOf, extensionsOf, foreignExtensions } from './catalog/architectures.js';
import type { Catalog } from './catalog/catalog.js';
import type { Feature } from './feature.js';
import { byFallingInterest, namesOf, withImplied } from './implication.js';
import { defaultCompiler, Probes } from './probes.js';

const KEYWORDS = ['min', 'max', 'native', 'none'];

function nativeFeatures(call: Call, catalog: Catalog, native: boolean): Feature[] {
  const notes = ['name the features instead'];
  if (call.project.isCross && !native)
    throw new BuildError("'native' means this machine's CPU, which a cross build is not for", { argument: 0, notes });
  const { nativeArgument } = architectureOf(catalog.machine);
  const macros = new Probes(call, defaultCompiler(call, native)).macros([nativeArgument]).wait();
  if (!macros) throw new BuildError(`'native' needs a compiler that accepts ${nativeArgument}`, { argument: 0, notes });
  return catalog.enabledBy(macros);
}

function unknownName(word: string, { machine, features, own }: Catalog): BuildError {
  const name = word.toUpperCase();
  const whole = [...extensionsOf(machine), ...foreignExtensions(machine)].find(({ implies }) =>
    implies?.includes(name),
  );
  if (whole) {
    const notes = [`it comes with '${whole.name}'`];
    return new BuildError(`the CPU feature '${word}' is not a target of its own`, { argument: 0, notes });
  }
  const notes = [
    ...didYouMean(word, [...features.keys(), ...KEYWORDS]),
    `${machine.cpuFamily} has: ${[...namesOf(own), ...KEYWORDS].join(' ')}`,
  ];
  return new BuildError(`there is no CPU feature '${word}'`, { argument: 0, notes });
}

function featuresOfWord(call: Call, word: string, catalog: Catalog, native: boolean): readonly Feature[] {
  switch (word.toLowerCase()) {
    case 'none':
      return [];
    case 'min':
      return catalog.minimum;
    case 'max':
      return catalog.own;
    case 'native':
      return nativeFeatures(call, catalog, native);
  }
  const named = catalog.features.get(word.toUpperCase());
  if (!named) throw unknownName(word, catalog);
  return [named];
}

export interface Selection {
  readonly selected: readonly Feature[];
  /** Those that were named, but belong to another architecture. */
  readonly foreign: readonly Feature[];
}

/** Reads text such as `max -AVX512F`. A sign holds for every word up to the next sign, as in NumPy's options. */
export function selectFeatures(call: Call, text: string, catalog: Catalog, native: boolean): Selection {
  const selected = new Set<Feature>();
  let adding = true;
  for (const word of text.match(/[+-]|[^\s,+-]+/g) ?? []) {
    if (word === '+' || word === '-') {
      adding = word === '+';
      continue;
    }
    const features = featuresOfWord(call, word, catalog, native);
    if (adding) for (const feature of features) selected.add(feature);
    else {
      for (const candidate of selected) {
        const needs = withImplied([candidate]);
        if (features.some((feature) => needs.has(feature))) selected.delete(candidate);
      }
    }
  }
  const isOwn = (feature: Feature): boolean => catalog.own.includes(feature);
  return {
    selected: byFallingInterest(selected).filter(isOwn),
    foreign: [...selected].filter((feature) => !isOwn(feature)),
  };
}
