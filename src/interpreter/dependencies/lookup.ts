import { versionProblem } from '../../dependencies/versions.js';
import { BuildError, type Note } from '../../diagnostics/diagnostic.js';
import type { MachineRole } from '../../graph/toolchain.js';
import type { BuiltinCall } from '../call.js';
import type { SubprojectObject } from '../project/subproject-object.js';
import { Subprojects } from '../project/subprojects.js';
import { DependencyObject } from './dependency-object.js';
import { dependencyMachine, Resolutions, type DependencyKey, type Resolution } from './overrides.js';
import { VARIANT_KEYWORDS, type DependencyArgs } from './signature.js';
import { lookOnSystem } from './system-lookup.js';

interface Fallback {
  readonly subproject: string;
  readonly variable?: string;
}

/** A source has the last word, and it is that there is no such dependency. */
const ABSENT = Symbol('absent');

/** `undefined` leaves the question to the next source. */
type Answer = DependencyObject | typeof ABSENT | undefined;

function variantOf(args: DependencyArgs): string {
  const changed = Object.entries(VARIANT_KEYWORDS).flatMap(([keyword, type]) => {
    const value = args[keyword as keyof typeof VARIANT_KEYWORDS];
    const text = JSON.stringify(typeof value === 'object' ? [...new Set(value)].sort() : value);
    return text === JSON.stringify(type.traits.fallback) ? [] : [`${keyword}=${text}`];
  });
  return changed.join(' ');
}

/** One call of `dependency()`. It asks what is settled already, then the system, and then a subproject. */
export class Lookup {
  /** Each place that did not have it, and why. */
  readonly notes: (Note | string)[] = [];
  searchedSystem = false;
  private readonly machine: MachineRole;
  private readonly resolutions: Resolutions;
  private readonly subprojects: Subprojects;
  private readonly fallback: Fallback | undefined;

  constructor(
    private readonly call: BuiltinCall,
    private readonly names: readonly string[],
    private readonly args: DependencyArgs,
    private readonly required: boolean,
  ) {
    this.machine = dependencyMachine(call, args.native);
    this.resolutions = call.build.state.get(Resolutions);
    this.subprojects = call.build.state.get(Subprojects);
    this.fallback = this.chooseFallback();
  }

  get hasFallback(): boolean {
    return this.fallback !== undefined;
  }

  find(): DependencyObject | undefined {
    const { fallback, names } = this;
    const forced = fallback !== undefined && this.isForced(fallback);
    let answer = this.settled();
    if (fallback) answer ??= this.fromSubproject(fallback, this.loaded(fallback));
    if (!forced) for (const name of names) answer ??= this.fromSystem(name);
    if (fallback) answer ??= this.fromSubproject(fallback, this.load(fallback, forced));
    if (answer === undefined || answer === ABSENT) return undefined;
    const resolution = { dependency: answer, span: this.call.span, explicit: false };
    for (const name of names) this.resolutions.setOnce(this.keyOf(name), resolution);
    return answer;
  }

  private keyOf(name: string): DependencyKey {
    return { name, machine: this.machine, static: this.args.static, variant: variantOf(this.args) };
  }

  private chooseFallback(): Fallback | undefined {
    const { fallback, allow_fallback: allowed } = this.args;
    if (fallback && allowed !== undefined) {
      throw new BuildError("dependency() takes 'fallback' or 'allow_fallback', not both", { argument: 'fallback' });
    }
    if (fallback) {
      const [subproject, variable] = fallback;
      if (fallback.length === 1) this.call.usesNewFeature("a 'fallback' without a variable", '0.54.0', 'fallback');
      return subproject ? { subproject, variable } : undefined;
    }
    if (allowed === false) return undefined;
    const provider = this.names.map((name) => this.subprojects.dependencyProvider(name)).find(Boolean);
    if (!provider) return undefined;
    return allowed || this.required || this.isForced(provider) || this.loaded(provider) ? provider : undefined;
  }

  private isForced({ subproject }: Fallback): boolean {
    return this.subprojects.forcesFallback(subproject, ...this.names);
  }

  private loaded({ subproject }: Fallback): SubprojectObject | undefined {
    const loaded = this.subprojects.loaded(subproject, this.machine);
    return loaded?.found() ? loaded : undefined;
  }

  private load({ subproject: name }: Fallback, forced: boolean): SubprojectObject | undefined {
    const { call, args, machine, required } = this;
    if (!forced && this.subprojects.wrapMode === 'nofallback') {
      this.notes.push(`the subproject '${name}' is not used, because of --wrap-mode=nofallback`);
      return undefined;
    }
    call.build.reporter.status(`Using the subproject ${name} for the dependency ${this.names[0] ?? '(no name)'}`);
    const setsKind = args.static !== undefined && !args.default_options.has('default_library');
    const forcedOptions = new Map(setsKind ? [['default_library', args.static ? 'static' : 'shared']] : []);
    const defaultOptions = args.default_options;
    return this.subprojects.load(call, { name, required, machine, defaultOptions, forcedOptions });
  }

  /** What an override, or an earlier call, has made one of the names stand for. */
  private settled(): Answer {
    for (const name of this.names) {
      const resolution = this.resolutions.get(this.keyOf(name));
      if (!resolution) continue;
      this.checkConsistency(resolution);
      const how = resolution.explicit ? 'overridden' : 'cached';
      const origin = {
        message: `'${name}' is ${resolution.explicit ? 'overridden' : 'first found'} here`,
        span: resolution.span,
      };
      return this.accept(resolution.dependency, `Dependency ${name} found`, `(${how})`, origin);
    }
    return undefined;
  }

  private checkConsistency({ dependency }: Resolution): void {
    const variable = this.fallback?.variable;
    const value = this.fallback && variable !== undefined ? this.loaded(this.fallback)?.variable(variable) : undefined;
    if (!(value instanceof DependencyObject) || !dependency.found() || value.identity === dependency.identity) return;
    this.call.warn(`the fallback's variable '${variable}' is not the dependency that this name already stands for`, {
      argument: 'fallback',
    });
  }

  private accept(candidate: DependencyObject, label: string, how: string, origin: Note): Answer {
    const { found, version } = candidate.node;
    const problem = found ? versionProblem(version, this.args.version) : 'it is a dependency that was not found';
    this.call.build.reporter.result(label, problem === undefined, `${problem ?? version} ${how}`.trim());
    if (problem === undefined) return candidate;
    this.notes.push({ ...origin, message: `${origin.message}, but ${problem}` });
    return ABSENT;
  }

  private fromSystem(name: string): Answer {
    this.searchedSystem = true;
    const outcome = lookOnSystem(this.call, name, this.args, this.machine);
    if (outcome instanceof DependencyObject) return outcome;
    this.notes.push(...outcome);
    return undefined;
  }

  private fromSubproject(fallback: Fallback, subproject: SubprojectObject | undefined): Answer {
    if (!subproject?.found()) return undefined;
    const settled = this.settled();
    if (settled) return settled;
    const name = fallback.subproject;
    const label = `Dependency ${this.names[0] ?? '(no name)'} from subproject ${name} found`;
    const variable =
      fallback.variable ?? this.names.map((each) => this.subprojects.providedVariable(name, each)).find(Boolean);
    const value = variable === undefined ? undefined : subproject.variable(variable);
    if (value instanceof DependencyObject) {
      return this.accept(value, label, '', { message: `the subproject '${name}' has '${variable}'` });
    }
    const problem =
      variable === undefined
        ? `the subproject '${name}' does not override this dependency, and no variable of it is named`
        : `the subproject '${name}' has no dependency in a variable '${variable}'`;
    if (variable !== undefined && !this.required) this.call.warn(problem, { argument: 'fallback' });
    this.call.build.reporter.result(label, false);
    this.notes.push(problem);
    return ABSENT;
  }
}
