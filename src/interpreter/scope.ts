import { pointSpan, type Span } from '../diagnostics/diagnostic.js';
import type { OptionValue, ProjectId } from '../graph/project.js';
import type { Language, MachineRole } from '../graph/toolchain.js';
import { ArgumentSet } from './argument-set.js';
import type { Build } from './build.js';
import { Singletons } from './singletons.js';

/** Where a project lies, and what it is built for. */
export interface ProjectPlace {
  readonly id: ProjectId;
  /** Empty for the main project. */
  readonly subproject: string;
  readonly sourceDir: string;
  readonly buildDir: string;
  /** All of it is built for the build machine. Outside a cross build, one such subproject serves both machines. */
  readonly forBuildMachine: boolean;
}

/** What `project()` said. */
export interface ProjectInfo {
  readonly span: Span;
  readonly name: string;
  readonly version: string;
  readonly licenses: readonly string[];
  readonly licenseFiles: readonly string[];
  /** The `meson_version` condition; empty when there is none. */
  readonly mesonVersion: string;
}

/** The state of one project or subproject while it is evaluated. */
export class Scope {
  /** The folder of the build file that is being evaluated. */
  sourceDir: string;
  /** That folder's twin in the build folder. */
  buildDir: string;
  info: ProjectInfo;
  /** The condition that features are dated against: `meson_version`, narrowed inside an `if` on Meson's version. */
  targetedVersion = '';
  readonly languages: Readonly<Record<MachineRole, Set<Language>>> = { build: new Set(), host: new Set() };
  readonly arguments = new ArgumentSet();
  /** State that one group of built-ins keeps for this project. */
  readonly state: Singletons<Scope> = new Singletons<Scope>(() => this);

  constructor(
    readonly build: Build,
    readonly place: ProjectPlace,
  ) {
    this.sourceDir = place.sourceDir;
    this.buildDir = place.buildDir;
    const span = pointSpan(`${place.sourceDir}/meson.build`, 1);
    this.info = { span, name: '', version: 'undefined', licenses: [], licenseFiles: [], mesonVersion: '' };
  }

  /** The machine that a `native:` argument means here. */
  machineFor(native: boolean | undefined): MachineRole {
    return native || this.place.forBuildMachine ? 'build' : 'host';
  }

  option(name: string, machine: MachineRole = this.machineFor(false)): OptionValue | undefined {
    return this.build.options.value(name, this.place.id, machine);
  }

  /** The value of a built-in option that holds text, such as `libdir`. */
  textOption(name: string, machine?: MachineRole): string {
    return String(this.option(name, machine) ?? '');
  }
}
