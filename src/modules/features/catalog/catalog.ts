import type { Machine } from '../../../interpreter/module-api.js';
import { toEntry } from '../entries.js';
import type { Feature, FeatureFactory } from '../feature.js';
import { withImplied } from '../implication.js';
import type { CompilerMacros } from '../probes.js';
import type { Extension } from './architecture.js';
import { architectureOf, conditionsOf, extensionsOf, foreignExtensions } from './architectures.js';
import { markerOf } from './markers.js';

/** Leaves room for a project's own features in between. */
const INTEREST_STEP = 10;

function probeProgram(machine: Machine, extensions: readonly Extension[]): string {
  const conditions = conditionsOf(machine);
  const demands = extensions
    .filter(({ name }) => conditions.has(name))
    .map(({ name }) => `#if !(${conditions.get(name)})\n#error "${name} is not enabled"\n#endif`);
  return [
    ...demands,
    architectureOf(machine).preamble ?? '',
    'int main(int count, char **words) {',
    '  float *data = (float *)(void *)words[count - 1];',
    ...extensions.flatMap(({ probe }) => (probe ? [`  { ${probe} }`] : [])),
    '  return data[0] > 0;',
    '}\n',
  ].join('\n');
}

/** The known features, as objects for one machine. Those of other architectures are there too, disabled. */
export class Catalog {
  readonly features = new Map<string, Feature>();
  /** Those that this machine's architecture has, by rising interest. */
  readonly own: Feature[] = [];

  constructor(
    readonly machine: Machine,
    factory: FeatureFactory,
  ) {
    const extensions = extensionsOf(machine);
    for (const extension of extensions.filter(({ minor }) => !minor)) {
      const { name, implies = [] } = extension;
      const minors = extensions.filter((other) => other.minor && implies.includes(other.name));
      const settings = {
        implies: this.named(implies),
        group: minors.map((minor) => minor.name),
        args: [extension, ...minors].flatMap(({ args = [] }) => args).map(toEntry),
        // The default would be the group alone.
        detect: [toEntry(name)],
        test_code: probeProgram(machine, [extension, ...minors]),
      };
      const created = factory.create(name, INTEREST_STEP * (this.own.length + 1), settings, true);
      this.own.push(created);
      this.features.set(name, created);
    }
    const disable = `not a feature of ${machine.cpuFamily}`;
    for (const { name, minor } of foreignExtensions(machine)) {
      if (!minor)
        this.features.set(name, factory.create(name, INTEREST_STEP * (this.features.size + 1), { disable }, true));
    }
  }

  private named(names: readonly string[]): Feature[] {
    return names.flatMap((name) => this.features.get(name) ?? []);
  }

  get minimum(): Feature[] {
    return this.named(architectureOf(this.machine).minimum(this.machine));
  }

  /** The features that a compiler may use, with all they imply, going by its macros for `markerProgram()`. */
  enabledBy(macros: CompilerMacros): Feature[] {
    const marked = ({ name }: Feature): boolean => macros.has(markerOf(name));
    return this.own.filter((feature) => [...withImplied([feature])].every(marked));
  }
}
