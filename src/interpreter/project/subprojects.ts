import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { isOutOfSpace } from '../../diagnostics/out-of-space.js';
import { renderDiagnostic } from '../../diagnostics/render.js';
import type { ProjectId } from '../../graph/project.js';
import type { MachineRole } from '../../graph/toolchain.js';
import { toAssignments, type OptionSettings } from '../../options/assignment.js';
import type { WrapMode } from '../../options/builtin-options.js';
import { versionMeets } from '../../values/version.js';
import { WrapCatalog } from '../../wrap/catalog.js';
import { LocalEditsError } from '../../wrap/local-edits.js';
import type { Build } from '../build.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import type { Call } from '../module.js';
import { Scope } from '../scope.js';
import { ProjectStart } from './evaluate-project.js';
import type { ForeignProjects, ProjectSource } from './project-source.js';
import { assertSubprojectName, subprojectSource } from './subproject-folder.js';
import { SubprojectObject } from './subproject-object.js';

export interface SubprojectRequest {
  readonly name: string;
  /** When it is not required, a failure gives an object that is not found. */
  readonly required: boolean;
  readonly machine: MachineRole;
  /** Conditions on the subproject's version. */
  readonly version?: readonly string[];
  readonly defaultOptions?: OptionSettings;
  /** Values that win even over the user's, as `dependency(static: true)` needs for `default_library`. */
  readonly forcedOptions?: OptionSettings;
  /** For one that is not looked up by its name. */
  readonly source?: ProjectSource;
}

type Undo = () => void;

/** A subproject that is being configured. */
interface Attempt {
  readonly id: ProjectId;
  /** What takes it back, if it is optional. */
  readonly undo: Undo[] | undefined;
}

/** It is a fault in the build files, so not even an optional subproject may hide it. */
class SubprojectCycle extends BuildError {}

function assertVersion({ info }: Scope, { name, version = [] }: SubprojectRequest): void {
  const unmet = version.filter((condition) => info.version === 'undefined' || !versionMeets(info.version, condition));
  if (unmet.length === 0) return;
  throw new BuildError(`the subproject '${name}' has version ${info.version}, but ${unmet.join(', ')} is needed`, {
    argument: 'version',
  });
}

/** The subprojects of one build, and the wraps that can supply more. Get it with `build.state.get(Subprojects)`. */
export class Subprojects {
  readonly catalog: WrapCatalog;
  /** Each subproject that has been tried, whether or not it was found. */
  readonly tried = new Map<ProjectId, SubprojectObject>();
  /** The top folders of the projects that may bring subprojects, the main one first. */
  readonly projectFolders: string[] = [];
  /** `project()` sets it, as it builds on this class. */
  foreign: ForeignProjects | undefined;
  private readonly attempts: Attempt[] = [];
  private readonly checkpoints: (() => Undo)[];

  constructor(private readonly build: Build) {
    this.catalog = new WrapCatalog(build.host);
    this.checkpoints = [() => build.graph.checkpoint(), () => this.checkpoint()];
  }

  get wrapMode(): WrapMode {
    return this.build.options.value('wrap_mode', '', 'host') as WrapMode;
  }

  /** Whether `--wrap-mode=forcefallback` is on, or `--force-fallback-for` has one of these names. */
  forcesFallback(...names: readonly string[]): boolean {
    const forced = this.build.options.value('force_fallback_for', '', 'host') as readonly string[];
    return this.wrapMode === 'forcefallback' || names.some((name) => forced.includes(name));
  }

  /** The subproject whose wrap, or whose folder's name, provides a dependency. */
  dependencyProvider(name: string): { readonly subproject: string; readonly variable?: string } | undefined {
    const subproject = this.catalog.dependencyProvider(name)?.name ?? this.foreign?.provider(this.build, name);
    return subproject === undefined ? undefined : { subproject, variable: this.providedVariable(subproject, name) };
  }

  /** The variable that this subproject's wrap names for a dependency. */
  providedVariable(subproject: string, dependency: string): string | undefined {
    return this.catalog.wrap(subproject)?.dependencies.get(dependency.toLowerCase());
  }

  /** The subproject whose wrap provides a program. */
  programProvider(name: string): string | undefined {
    return this.catalog.programProvider(name)?.name;
  }

  /** A subproject that has been tried already, whether or not it was found. */
  loaded(name: string, machine: MachineRole): SubprojectObject | undefined {
    return this.tried.get(this.idOf(name, machine));
  }

  /** Calls `checkpoint` before each optional subproject, and the function that it gives if that subproject fails. */
  onAttempt(checkpoint: () => Undo): void {
    this.checkpoints.push(checkpoint);
    for (const { undo } of this.attempts) undo?.push(checkpoint());
  }

  /** Gives a subproject that is not found, without trying it. */
  skip(name: string, machine: MachineRole, reason: string): SubprojectObject {
    this.build.reporter.status(`Subproject ${name} skipped: ${reason}`);
    const skipped = new SubprojectObject(name, { found: false, reason });
    if (!this.loaded(name, machine)) this.tried.set(this.idOf(name, machine), skipped);
    return skipped;
  }

  /** Configures a subproject, or gives the one that was configured before. */
  load(call: BuiltinCall, request: SubprojectRequest): SubprojectObject {
    const { name, required } = request;
    assertSubprojectName(name);
    const id = this.idOf(name, request.machine);
    if (this.attempts.some((attempt) => attempt.id === id)) {
      const chain = [...this.attempts.map((attempt) => attempt.id), id];
      throw new SubprojectCycle(`subprojects load each other in a circle: ${chain.join(' => ')}`);
    }
    const earlier = this.tried.get(id);
    const outcome = earlier?.outcome;
    if (outcome?.found === true) assertVersion(outcome.scope, request);
    else if (outcome && required) {
      throw new BuildError(`the subproject '${name}' is required, but was not configured`, {
        notes: [outcome.reason],
      });
    }
    const subproject = earlier ?? this.attempt(call, request, id);
    this.tried.set(id, subproject);
    return subproject;
  }

  private idOf(name: string, machine: MachineRole): ProjectId {
    return this.build.isCross && machine === 'build' ? `build:${name}` : name;
  }

  /** The subprojects below one that fails lose their targets with it, so they have to be configured anew. */
  private checkpoint(): Undo {
    const { size } = this.tried;
    return () => {
      for (const [id, subproject] of [...this.tried].slice(size)) if (subproject.found()) this.tried.delete(id);
    };
  }

  private attempt(call: BuiltinCall, request: SubprojectRequest, id: ProjectId): SubprojectObject {
    const { reporter, host } = this.build;
    const { name } = request;
    const undo = request.required ? undefined : this.checkpoints.map((checkpoint) => checkpoint());
    this.attempts.push({ id, undo });
    try {
      const scope = this.configure(call, request, id);
      assertVersion(scope, request);
      reporter.status(`Subproject ${name} finished.\n`);
      return new SubprojectObject(name, { found: true, scope });
    } catch (error) {
      if (
        !undo ||
        !(error instanceof BuildError) ||
        error instanceof SubprojectCycle ||
        error instanceof LocalEditsError ||
        isOutOfSpace(error)
      )
        throw error;
      for (const step of undo) step();
      const account = renderDiagnostic(error.toDiagnostic(), { cwd: host.cwd }).replace('ERROR: ', '');
      reporter.status(`Subproject ${name} is left out: ${account}\n`);
      return new SubprojectObject(name, { found: false, reason: error.message });
    } finally {
      this.attempts.pop();
    }
  }

  private configure(call: BuiltinCall, request: SubprojectRequest, id: ProjectId): Scope {
    const { build } = this;
    const { name, defaultOptions = [], forcedOptions = [] } = request;
    const { sourceDir, buildPath, evaluate } =
      request.source ?? subprojectSource(call, this, name, this.wrapMode !== 'nodownload');
    const forBuildMachine = request.machine === 'build';
    const buildDir = join(build.buildDir, (id === name ? '' : 'build.') + buildPath);
    const scope = new Scope(build, { id, subproject: name, sourceDir, buildDir, forBuildMachine });
    const start = scope.state.get(ProjectStart);
    start.callerDefaults = toAssignments(defaultOptions, call.spanOf('default_options'));
    start.forced = toAssignments(forcedOptions, call.span);
    build.globalArguments.freeze(call.span);

    const { reporter } = build;
    const outer = reporter.subproject;
    reporter.status(`\nExecuting subproject ${name}${forBuildMachine ? ' for the build machine' : ''}\n`);
    reporter.subproject = name;
    try {
      evaluate(scope);
    } finally {
      reporter.subproject = outer;
    }
    return scope;
  }
}

/** Lets a module take back what an optional subproject did before it failed. See `Subprojects.onAttempt`. */
export function onSubprojectAttempt(call: Call, checkpoint: () => () => void): void {
  asBuiltinCall(call).build.state.get(Subprojects).onAttempt(checkpoint);
}
