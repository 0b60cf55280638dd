import { BuildError, type Language } from '../../interpreter/module-api.js';
import type { Catalog } from './catalog/catalog.js';
import type { Feature } from './feature.js';
import { byInterest, namesOf, withImplied } from './implication.js';
import type { SkippedTarget } from './summary.js';
import type { Support, SupportTester } from './support.js';
import type { UserArguments } from './user-arguments.js';

/** A target that will be built. */
export interface ChosenTarget {
  readonly features: readonly Feature[];
  readonly support: Support;
  /** Its compiler arguments in each language, once they are merged with the user's. */
  readonly args: ReadonlyMap<Language, readonly string[]>;
}

export interface TargetChoice {
  readonly baseline?: ChosenTarget;
  readonly dispatched: readonly ChosenTarget[];
  readonly skipped: readonly SkippedTarget[];
  readonly warnings: readonly string[];
}

export interface TargetRequest {
  readonly baseline: readonly Feature[] | undefined;
  readonly dispatch: readonly (readonly Feature[])[];
  readonly catalog: Catalog;
  readonly tester: SupportTester;
  readonly users: ReadonlyMap<Language, UserArguments>;
}

/** With the catalogue, what the user's arguments turn on in every language is part of the baseline. */
function featuresOfUser({ baseline, dispatch, catalog, users }: TargetRequest): readonly Feature[] {
  const asked = [...(baseline ?? []), ...dispatch.flat()];
  if (!baseline || asked.length === 0 || !asked.every(({ fromCatalog }) => fromCatalog)) return [];
  const pending = [...users.values()].map((user) => user.enabledFeatures(catalog));
  return catalog.own.filter((feature) => pending.every((enabled) => enabled.wait().includes(feature)));
}

/** Decides which targets are built, and with what arguments. */
class TargetChooser {
  private readonly skipped: SkippedTarget[] = [];
  private readonly warnings: string[] = [];

  constructor(private readonly request: TargetRequest) {}

  choose(): TargetChoice {
    const { baseline, dispatch, tester } = this.request;
    const asked = withImplied(baseline ?? []);
    const fullBaseline = baseline && [...baseline, ...featuresOfUser(this.request)];
    const whole = withImplied(fullBaseline ?? []);
    const isIn = (set: Set<Feature>, target: readonly Feature[]): boolean => target.every((one) => set.has(one));

    tester.prepare(fullBaseline ?? [], true);
    for (const target of dispatch) if (!isIn(whole, target)) tester.prepare(target);

    const finishBaseline = fullBaseline && this.startBaseline(fullBaseline);
    const supported = new Map<string, () => ChosenTarget | string>();
    for (const target of dispatch) {
      if (isIn(whole, target)) {
        this.skip(target, isIn(asked, target) ? 'in the baseline' : 'in the baseline, by the compiler arguments');
        continue;
      }
      const support = tester.test(target);
      if (support.failure) this.skip(target, support.failure.cause);
      else if (supported.has(support.targetName)) this.skip(target, `the same as the target ${support.targetName}`);
      else supported.set(support.targetName, this.startMerge(target, support, `the CPU target ${support.targetName}`));
    }

    const dispatched = [...supported].flatMap(([name, finish]) => {
      const outcome = finish();
      if (typeof outcome !== 'string') return [outcome];
      this.skipped.push({ target: name, reason: outcome });
      this.warnings.push(`the CPU target ${name} is skipped: ${outcome}`);
      return [];
    });
    return { baseline: finishBaseline?.(), dispatched, skipped: this.skipped, warnings: this.warnings };
  }

  private skip(target: readonly Feature[], reason: string): void {
    if (target.length > 0) this.skipped.push({ target: namesOf(byInterest(target)).join('__'), reason });
  }

  private startBaseline(features: readonly Feature[]): () => ChosenTarget {
    const { tester } = this.request;
    const support = tester.testAny(features);
    if (support.failure)
      throw new BuildError(`the baseline cannot be built: ${support.failure.cause}`, { argument: 'baseline' });
    for (const feature of new Set(features)) {
      const failure = support.features.includes(feature) ? undefined : tester.test([feature]).failure;
      if (failure) this.skip([feature], `left out of the baseline: ${failure.cause}`);
    }
    const finish = this.startMerge(features, support, 'the baseline');
    return () => {
      const outcome = finish();
      if (typeof outcome !== 'string') return outcome;
      const notes = ['lower the baseline, or drop that argument'];
      throw new BuildError(`the baseline ${support.targetName} cannot be built: ${outcome}`, {
        argument: 'baseline',
        notes,
      });
    };
  }

  /** The function that it gives waits for the probes, and gives the target or the conflict that rules it out. */
  private startMerge(features: readonly Feature[], support: Support, label: string): () => ChosenTarget | string {
    const pending = [...this.request.users].map(
      ([language, user]) => [language, user.reconcile(support, label)] as const,
    );
    return () => {
      const args = new Map<Language, readonly string[]>();
      for (const [language, merge] of pending) {
        const { conflict, warning, args: merged } = merge.wait();
        if (conflict !== undefined) return conflict;
        if (warning !== undefined) this.warnings.push(warning);
        args.set(language, merged);
      }
      return { features, support, args };
    };
  }
}

export function chooseTargets(request: TargetRequest): TargetChoice {
  return new TargetChooser(request).choose();
}
