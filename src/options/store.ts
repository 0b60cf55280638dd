import { BuildError, createDiagnostic } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Option, OptionValue, ProjectId, Settings } from '../graph/project.js';
import type { MachineRole } from '../graph/toolchain.js';
import { formatOptionKey, parseOptionKey, type Assignment, type OptionSettings } from './assignment.js';
import { BUILTIN_OPTIONS, isToolOptionName } from './builtin-options.js';
import { readValue } from './builtin-values.js';
import type { OptionDefinition } from './definition.js';
import { followDeprecation, staleValueWarning } from './deprecation.js';
import { defaultUnderPrefix } from './directories.js';
import { buildTypeLast, impliedByBuildType, Winners } from './precedence.js';
import { argumentOptions, type OptionSources } from './sources.js';

/** What the build files say about the options of one project. */
export interface ProjectOptions {
  readonly id: ProjectId;
  readonly subproject: string;
  readonly sourceDir: string;
  readonly definitions: readonly OptionDefinition[];
  /** Its own `default_options`. */
  readonly defaults: readonly Assignment[];
  /** The `default_options` of the call that loaded it. */
  readonly callerDefaults: readonly Assignment[];
  /** These win even over the user's. */
  readonly forced: readonly Assignment[];
}

/** What the build files and compilers have told a store. As plain data, it can be told again to another. */
export interface OptionDeclarations {
  readonly projects: readonly ProjectOptions[];
  readonly languages: readonly (readonly [language: string, machine: MachineRole])[];
  readonly toolOptions: readonly (readonly [OptionDefinition, MachineRole])[];
}

interface ProjectEntry {
  readonly declared: ProjectOptions;
  readonly definitions: ReadonlyMap<string, OptionDefinition>;
  readonly winners: Winners;
}

/** Every option of one build, with the rules for which value wins. */
export class OptionStore {
  /** The built-in, base and compiler options, by `name` or `build.name`. */
  private readonly shared = new Map<string, OptionDefinition>();
  private readonly projects = new Map<ProjectId, ProjectEntry>();
  /** What holds for every project that says nothing else. */
  private global = new Winners();
  /** Compiler arguments from the environment, which the linker gets too, by the key of the link option. */
  private readonly alsoLinkedWith = new Map<string, readonly string[]>();
  private readonly languages: [string, MachineRole][] = [];
  private readonly toolOptions: [OptionDefinition, MachineRole][] = [];
  private readonly known = new Map<string, OptionValue | undefined>();

  constructor(private readonly sources: OptionSources) {
    for (const definition of BUILTIN_OPTIONS) {
      this.shared.set(definition.name, definition);
      if (definition.perMachine && sources.machines.isCross) this.shared.set(`build.${definition.name}`, definition);
    }
    this.global.apply(sources.given.filter(({ subproject }) => subproject === undefined));
  }

  get declarations(): OptionDeclarations {
    const { languages, toolOptions } = this;
    return { projects: [...this.projects.values()].map(({ declared }) => declared), languages, toolOptions };
  }

  /** The value of an option in a project, by plain name; `undefined` when there is no such option. */
  value(name: string, project: ProjectId, machine: MachineRole): OptionValue | undefined {
    const id = `${project}:${machine}:${name}`;
    if (!this.known.has(id)) this.known.set(id, this.resolve(name, project, machine));
    return this.known.get(id);
  }

  definition(name: string, project: ProjectId, machine: MachineRole): OptionDefinition | undefined {
    return this.projects.get(project)?.definitions.get(name) ?? this.shared.get(this.keyOf(name, machine));
  }

  /** As `definition`, but a base option need not belong to any compiler of this build. */
  readableDefinition(name: string, project: ProjectId, machine: MachineRole): OptionDefinition | undefined {
    return this.definition(name, project, machine) ?? this.sources.baseOptions.find((base) => base.name === name);
  }

  names(project: ProjectId): string[] {
    const own = this.projects.get(project)?.definitions.keys() ?? [];
    return [...own, ...this.shared.keys(), ...this.sources.baseOptions.map(({ name }) => name)];
  }

  /** The value that an option has in a project, whether or not it has been declared. */
  valueOf(definition: OptionDefinition, project: ProjectId, machine: MachineRole): OptionValue {
    const winner = this.winner(definition.name, project, machine);
    return winner ? this.read(definition, winner, project) : this.unassignedValue(definition, project);
  }

  /** The values of all built-in, base and compiler options in a project. */
  settings(project: ProjectId, machine: MachineRole): Settings {
    const names = new Set([...this.shared.values()].map(({ name }) => name));
    const entries = [...names].map((name) => [name, this.value(name, project, machine)] as const);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Settings;
  }

  /** Adds a base or compiler option, unless it is there, and checks the values that were given for it. */
  declare(definition: OptionDefinition, machine: MachineRole): void {
    if (this.add(definition, machine)) this.toolOptions.push([definition, machine]);
  }

  /** Adds `LANG_args` and `LANG_link_args`, with `CFLAGS`, `CPPFLAGS`, `LDFLAGS` and their kin as the defaults. */
  declareArguments(language: string, machine: MachineRole): void {
    const { compile, link, shared } = argumentOptions(language, this.sources.machines.config[machine]);
    if (!this.add(compile, machine)) return;
    if (!this.winner(compile.name, '', machine)) this.alsoLinkedWith.set(this.keyOf(link.name, machine), shared);
    this.add(link, machine);
    this.languages.push([language, machine]);
  }

  /** Settles the options of a project as it begins, and refuses a value that is wrong or that no option takes. */
  addProject(declared: ProjectOptions): void {
    const { id, subproject } = declared;
    const definitions = new Map(declared.definitions.map((definition) => [definition.name, definition]));
    const follow = (assignments: readonly Assignment[]): Assignment[] => this.bringUpToDate(assignments, definitions);
    const isMain = subproject === '';
    const general = isMain
      ? follow([...declared.defaults.filter((given) => !given.subproject), ...unscoped(this.sources.given)])
      : [];
    const specific = isMain
      ? follow(scopedTo('', this.sources.given))
      : buildTypeLast(follow(this.assignmentsForSubproject(declared, definitions)));

    if (isMain) {
      const isOwn = (given: Assignment): boolean => given.subproject === '' || definitions.has(given.name);
      this.global = new Winners().apply(general.filter((assignment) => !isOwn(assignment)));
      specific.unshift(...general.filter(isOwn));
    }
    this.projects.set(id, { declared, definitions, winners: new Winners(this.global).apply(specific) });
    this.known.clear();
    try {
      for (const assignment of [...general, ...specific]) this.check(assignment, id);
    } catch (error) {
      this.projects.delete(id);
      throw error;
    }
  }

  /** Checks a target's `override_options`, and gives typed values. `buildtype` brings `debug` and `optimization`. */
  readOverrides(overrides: OptionSettings, project: ProjectId, machine: MachineRole): Settings {
    const settings = new Map<string, OptionValue>(impliedByBuildType(overrides.get('buildtype') ?? ''));
    for (const [text, value] of overrides) {
      const assignment = { ...parseOptionKey(text), value };
      const definition = this.readableDefinition(assignment.name, project, machine);
      if (definition) settings.set(assignment.name, this.read(definition, assignment, project));
      else this.assertMayComeLater(assignment, project);
    }
    return Object.fromEntries(settings);
  }

  /** Every option with its value, and each value that a subproject has for itself. */
  describe(): Option[] {
    const describe = (key: string, definition: OptionDefinition, project: ProjectId): Option => {
      const { section, type, description, choices, min, max } = definition;
      const { name, machine } = parseOptionKey(key);
      const value = this.value(name, project, machine) ?? definition.default;
      const role = definition.perMachine ? machine : 'any';
      return { name: key, section, machine: role, type, description, value, choices, min, max };
    };
    const options = new Map([...this.shared].map(([key, definition]) => [key, describe(key, definition, '')]));
    for (const [id, { declared, definitions, winners }] of this.projects) {
      const prefix = id === '' ? '' : `${declared.subproject}:`;
      const ownKeys =
        id === '' ? [] : [...winners.own()].map(({ name, machine }) => formatOptionKey({ name, machine }));
      for (const key of [...definitions.keys(), ...ownKeys]) {
        const definition = definitions.get(key) ?? this.shared.get(key);
        if (definition) options.set(prefix + key, describe(prefix + key, definition, id));
      }
    }
    return [...options.values()];
  }

  /** Follows deprecations, and drops the remembered values that the project no longer takes. */
  private bringUpToDate(assignments: readonly Assignment[], own: ProjectEntry['definitions']): Assignment[] {
    const { warn, baseOptions } = this.sources;
    const followed = assignments.flatMap((assignment) =>
      followDeprecation(assignment, own, (message) => {
        warn({ ...createDiagnostic('warning', message, { span: assignment.span }), deprecation: true });
      }),
    );
    return followed.filter((assignment) => {
      const { name, remembered } = assignment;
      const isBuiltIn =
        this.shared.has(name) || isToolOptionName(name) || baseOptions.some((base) => base.name === name);
      const warning = remembered && !isBuiltIn ? staleValueWarning(assignment, own.get(name)) : undefined;
      if (warning) warn(warning);
      return !warning;
    });
  }

  /** From the weakest to the strongest. */
  private assignmentsForSubproject(declared: ProjectOptions, own: ProjectEntry['definitions']): Assignment[] {
    const { given } = this.sources;
    const setByUser = new Set(unscoped(given).map(formatOptionKey));
    const ownDefaults = unscoped(declared.defaults).filter(
      (assignment) => own.has(assignment.name) || !setByUser.has(formatOptionKey(assignment)),
    );
    const earlierProjects = [...this.projects.values()].map((entry) => entry.declared);
    const fromOthers = [...earlierProjects, declared]
      .toReversed()
      .flatMap(({ defaults, callerDefaults }) => scopedTo(declared.subproject, [...defaults, ...callerDefaults]));
    const fromUser = scopedTo(declared.subproject, given);
    return [...ownDefaults, ...fromOthers, ...unscoped(declared.callerDefaults), ...fromUser, ...declared.forced];
  }

  private keyOf(name: string, machine: MachineRole): string {
    const isOwn = machine === 'build' && this.sources.machines.isCross;
    return isOwn && (this.shared.get(name)?.perMachine ?? isToolOptionName(name)) ? `build.${name}` : name;
  }

  private add(definition: OptionDefinition, machine: MachineRole): boolean {
    const key = this.keyOf(definition.name, machine);
    if (this.shared.has(key)) return false;
    this.shared.set(key, definition);
    this.known.clear();
    for (const project of this.projects.keys()) this.value(definition.name, project, machine);
    return true;
  }

  private winner(name: string, project: ProjectId, machine: MachineRole): Assignment | undefined {
    return (this.projects.get(project)?.winners ?? this.global).get(this.keyOf(name, machine));
  }

  private resolve(name: string, project: ProjectId, machine: MachineRole): OptionValue | undefined {
    const definition = this.definition(name, project, machine);
    const value = definition && this.valueOf(definition, project, machine);
    const appended = this.alsoLinkedWith.get(this.keyOf(name, machine));
    return appended && typeof value === 'object' ? [...value, ...appended] : value;
  }

  private unassignedValue(definition: OptionDefinition, project: ProjectId): OptionValue {
    const { name, section, type, yields } = definition;
    const parent = yields && project !== '' ? this.projects.get('')?.definitions.get(name) : undefined;
    if (parent?.type === type) return this.valueOf(parent, '', 'host');
    if (name === 'libdir') return this.sources.defaultLibdir;
    if (section !== 'directory' || name === 'prefix') return definition.default;
    return defaultUnderPrefix(name, String(this.value('prefix', '', 'host'))) ?? definition.default;
  }

  private read(definition: OptionDefinition, assignment: Assignment, project: ProjectId): OptionValue {
    const prefix = (): string => String(this.value('prefix', project, 'host'));
    try {
      return readValue(definition, assignment.value, { home: this.sources.home, prefix });
    } catch (error) {
      throw error instanceof BuildError ? withOrigin(error, assignment) : error;
    }
  }

  private check(assignment: Assignment, project: ProjectId): void {
    const { name, machine } = assignment;
    const definition = this.readableDefinition(name, project, machine);
    if (!definition) this.assertMayComeLater(assignment, project);
    else if (this.winner(name, project, machine) === assignment) this.read(definition, assignment, project);
  }

  private assertMayComeLater(assignment: Assignment, project: ProjectId): void {
    const { name } = assignment;
    if (isToolOptionName(name)) return;
    const owner = project === '' ? 'there is' : `the subproject '${project}' has`;
    const notes = didYouMean(name, this.names(project));
    throw withOrigin(new BuildError(`${owner} no option '${name}'`, { notes }), assignment);
  }
}

function unscoped(assignments: readonly Assignment[]): Assignment[] {
  return assignments.filter(({ subproject }) => subproject === undefined);
}

function scopedTo(name: string, assignments: readonly Assignment[]): Assignment[] {
  return assignments.filter(({ subproject }) => subproject === name);
}

function withOrigin(error: BuildError, { span }: Assignment): BuildError {
  const notes = [...(error.blame.notes ?? []), ...(span ? [{ message: 'it is set here', span }] : [])];
  error.blame = { ...error.blame, notes };
  return error;
}
