import { dictFrom, type Dict, type Pending } from '../../interpreter/module-api.js';
import { mergeEntries } from './entries.js';
import type { Feature } from './feature.js';
import { argumentsOf, byInterest, impliedBy, namesOf, prevalentOf, withImplied } from './implication.js';
import type { Probes } from './probes.js';

/** `reason` is part of the result that build files see, so it has the words of NumPy's Meson. */
export interface Failure {
  readonly reason: string;
  readonly disabled: boolean;
  /** What went wrong in the end, behind any implied features, in words for the closing table. */
  readonly cause: string;
}

interface Macros {
  readonly defines: readonly string[];
  readonly undefines: readonly string[];
}

/** What it takes to compile for a set of features. With a failure, only the names are filled in. */
export interface Support extends Macros {
  readonly targetName: string;
  readonly prevalent: readonly Feature[];
  readonly features: readonly Feature[];
  readonly args: readonly string[];
  readonly detect: readonly string[];
  readonly failure?: Failure;
}

type Probe = Pending<boolean>;

/** The probes of some prevalent features, leaving aside those that they imply. */
interface OwnProbes {
  readonly args: readonly string[];
  readonly acceptsArgs?: Probe;
  readonly programs: readonly { feature: Feature; main?: Probe; extras: readonly (readonly [string, Probe])[] }[];
}

function appendNew(list: string[], names: readonly string[]): void {
  list.push(...names.filter((name) => !list.includes(name)));
}

/** Answers the questions of one call. It starts all the probes that it may need before it waits for any. */
export class SupportTester {
  constructor(
    private readonly probes: Probes,
    private readonly forcedArgs?: readonly string[],
  ) {}

  private ownProbes(prevalent: readonly Feature[], all: Iterable<Feature>): OwnProbes {
    const { probes } = this;
    const args = this.forcedArgs ?? argumentsOf(all);
    // The catalogue's programs insist on the compiler's macros, which proves the arguments too.
    const proven = prevalent.some((feature) => feature.fromCatalog && feature.testCode !== '');
    return {
      args,
      acceptsArgs: args.length > 0 && !proven ? probes.acceptsArguments(args) : undefined,
      programs: prevalent.map((feature) => ({
        feature,
        main: feature.testCode === '' ? undefined : probes.builds(feature.testCode, args, feature.fromCatalog),
        extras: [...feature.extraTests].map(([name, code]) => [name, probes.builds(code, args, feature.fromCatalog)]),
      })),
    };
  }

  /** Starts the probes of `test(features)`, or of `testAny(features)`. */
  prepare(features: readonly Feature[], any = false): void {
    const usable = (all: Set<Feature>): boolean => [...all].every(({ disable }) => disable === '');
    const all = withImplied(features);
    if (!any && !usable(all)) return;
    for (const feature of byInterest(all)) {
      const needed = withImplied([feature]);
      if (usable(needed)) this.ownProbes([feature], needed);
    }
    if (usable(all)) this.ownProbes(prevalentOf(features), all);
  }

  /** Walks depth first, and takes each feature once, so that the answer in a cycle depends on no earlier call. */
  private walk(features: readonly Feature[], prevalent: readonly Feature[], seen: Set<Feature>): Macros | Failure {
    const off = prevalent.find(({ disable }) => disable !== '');
    if (off) return { reason: `${off.name} is disabled due to "${off.disable}"`, disabled: true, cause: off.disable };

    const defines: string[] = [];
    const undefines: string[] = [];
    for (const feature of prevalent) seen.add(feature);
    for (const implied of byInterest(impliedBy(features))) {
      if (seen.has(implied)) continue;
      const outcome = this.walk([implied], [implied], seen);
      if ('reason' in outcome) {
        const reason = `Implied feature "${implied.name}" is ${outcome.disabled ? 'disabled' : 'not supported'}`;
        return { ...outcome, reason };
      }
      appendNew(defines, outcome.defines);
      appendNew(undefines, outcome.undefines);
    }

    const { args, acceptsArgs, programs } = this.ownProbes(prevalent, withImplied(features));
    if (acceptsArgs?.wait() === false) {
      // The implied features have passed by now, so their arguments need not be named.
      const inherited = argumentsOf([...impliedBy(features)].filter((feature) => !prevalent.includes(feature)));
      const added = args.filter((argument) => !inherited.includes(argument));
      const cause = `the compiler does not accept ${(added.length > 0 ? added : args).join(' ')}`;
      return { reason: `Arguments "${args.join(', ')}" are not supported`, disabled: false, cause };
    }
    for (const { feature, main, extras } of programs) {
      if (main?.wait() === false) {
        const cause = `the compiler cannot build for ${feature.name}`;
        return { reason: `Compiler fails against the test code of "${feature.name}"`, disabled: false, cause };
      }
      defines.push(feature.name, ...feature.group);
      for (const [name, probe] of extras) (probe.wait() ? defines : undefines).push(name);
    }
    return { defines, undefines };
  }

  test(features: readonly Feature[]): Support {
    this.prepare(features);
    const prevalent = prevalentOf(features);
    const names = { targetName: namesOf(prevalent).join('__'), prevalent };
    const outcome = this.walk(features, prevalent, new Set());
    if ('reason' in outcome)
      return { ...names, features: [], args: [], detect: [], defines: [], undefines: [], failure: outcome };
    const all = byInterest(withImplied(features));
    const { args } = this.ownProbes(prevalent, all);
    return { ...names, ...outcome, features: all, args, detect: mergeEntries(all.flatMap(({ detect }) => detect)) };
  }

  /** Settles for those of the features, and of all they imply, that the compiler has. */
  testAny(features: readonly Feature[]): Support {
    this.prepare(features, true);
    const whole = this.test(features);
    if (!whole.failure) return whole;
    return this.test([...withImplied(features)].filter((feature) => !this.test([feature]).failure));
  }
}

export function supportToDict(support: Support): Dict {
  return dictFrom({
    target_name: support.targetName,
    prevalent_features: namesOf(support.prevalent),
    features: namesOf(support.features),
    args: support.args,
    detect: support.detect,
    defines: support.defines,
    undefines: support.undefines,
    is_supported: support.failure === undefined,
    is_disabled: support.failure?.disabled ?? false,
    fail_reason: support.failure?.reason ?? '',
  });
}
