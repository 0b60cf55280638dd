import type { Pending } from '../../interpreter/module-api.js';
import { architectureOf } from './catalog/architectures.js';
import type { Catalog } from './catalog/catalog.js';
import { markerOf } from './catalog/markers.js';
import type { Feature } from './feature.js';
import { isSelector } from './machine-arguments.js';
import type { CompilerMacros, Probes } from './probes.js';
import type { Support } from './support.js';

/** How a target's arguments go with the user's. With a `conflict`, there is no way to build it. */
export interface Reconciled {
  readonly args: readonly string[];
  readonly warning?: string;
  readonly conflict?: string;
}

/** Macros in lower case name a CPU model, and these an exact version: neither stands for instructions. */
const NOT_AN_ABILITY = /^__(?!riscv_)[a-z]|^__ARM_ARCH_\d/;

function missingFrom(macros: CompilerMacros, wanted: Iterable<string>): string[] {
  return [...wanted].filter((name) => !macros.has(name) && !NOT_AN_ABILITY.test(name));
}

/** The machine arguments that come before a target's own on one language's command line. */
export class UserArguments {
  private readonly selectors: readonly string[];

  constructor(
    private readonly probes: Probes,
    private readonly args: readonly string[],
  ) {
    this.selectors = args.filter(isSelector);
  }

  /** The catalogue's features that these arguments turn on in every file, dispatched or not. */
  enabledFeatures(catalog: Catalog): Pending<readonly Feature[]> {
    const macros = this.args.length > 0 ? this.probes.macros(this.args) : undefined;
    return { wait: () => catalog.enabledBy(macros?.wait() ?? new Set()) };
  }

  /** The target's arguments with the user's selector left in force, with the two joined, and as they are. */
  private candidates(args: readonly string[]): (readonly string[])[] {
    const last = (list: readonly string[], start: string): string | undefined =>
      list.findLast((argument) => argument.startsWith(start));
    const target = last(args, '-march=');
    const user = last(this.selectors, '-march=') ?? last(this.selectors, '-mcpu=');
    const joined = target && user && architectureOf(this.probes.machine).mergeSelectors?.(target, user);
    const merged = joined ? [args.map((argument) => (argument === target ? joined : argument))] : [];
    if (!args.some(isSelector)) return [args];
    return [[...args.filter((argument) => !isSelector(argument)), ...this.selectors], ...merged, args];
  }

  /** Where `-march` overrides `-mcpu`, which it does on the architectures that can join them. */
  private overridesCpu(args: readonly string[]): boolean {
    const has = (list: readonly string[], start: string): boolean => list.some((word) => word.startsWith(start));
    const canJoin = architectureOf(this.probes.machine).mergeSelectors !== undefined;
    return canJoin && has(args, '-march=') && has(this.selectors, '-mcpu=') && !has(this.selectors, '-march=');
  }

  /** Finds arguments under which the compiler has all that the target asks for, and if it can be, all that the user does. */
  reconcile({ args, features }: Support, label: string): Pending<Reconciled> {
    if (this.selectors.length === 0) return { wait: () => ({ args }) };
    const { probes } = this;
    const references = [probes.macros([]), probes.macros(args), probes.macros(this.args)];
    const trials = this.candidates(args).map((list) => ({ list, macros: probes.macros([...this.args, ...list]) }));
    const shown = this.selectors.join(' ');

    const wait = (): Reconciled => {
      const [plain, ofTarget, ofUser] = references.map((macros) => macros.wait());
      // Arguments that the compiler refuses are no conflict, and it will say so itself.
      if (!plain || !ofTarget || !ofUser) return { args };
      const markers = features.map(({ name }) => markerOf(name)).filter((marker) => ofTarget.has(marker));
      const [targetNeeds, userNeeds] = [[...missingFrom(plain, ofTarget), ...markers], missingFrom(plain, ofUser)];
      const fitting = trials.flatMap(({ list, macros }) => {
        const found = macros.wait();
        return found && missingFrom(found, targetNeeds).length === 0
          ? [{ list, loses: missingFrom(found, userNeeds).length > 0 || this.overridesCpu(list) }]
          : [];
      });
      const best = fitting.find(({ loses }) => !loses) ?? fitting[0];
      if (!best) return { args, conflict: `${shown} turns off what it needs` };
      const warning = `${label} cannot be merged with ${shown}, so it is built with ${best.list.join(' ')}`;
      return { args: best.list, warning: best.loses ? warning : undefined };
    };
    return { wait };
  }
}
