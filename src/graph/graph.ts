import type { BuildTarget, PreprocessTarget } from './build-target.js';
import type { AliasTarget, CustomTarget, GeneratedList, RunTarget } from './command-target.js';
import type { Dependency } from './dependency.js';
import type { EnvironmentChange } from './inputs.js';
import type { InstallRule, Script } from './install.js';
import type { AddedArguments, Option, Project } from './project.js';
import type { Test, TestSetup } from './test.js';
import type { Machine, MachineRole, Toolchain } from './toolchain.js';

export const GRAPH_VERSION = 1;

/** Something that can be built or run by name. `kind` tells which. */
export type Target = BuildTarget | PreprocessTarget | CustomTarget | RunTarget | AliasTarget;

/** What a project is, as frozen plain data. Every path is absolute, unless its comment says otherwise. */
export interface Graph {
  /** The version of this format. It stays the same when fields or kinds are added. */
  readonly version: typeof GRAPH_VERSION;
  readonly sourceDir: string;
  readonly buildDir: string;
  /** The main project's `subproject_dir`, as written. */
  readonly subprojectDir: string;
  /** Whether the host machine differs from the build machine. */
  readonly isCross: boolean;
  readonly toolchains: Readonly<Record<MachineRole, Toolchain>>;
  /** The machine that a compiler which is built here would make code for. */
  readonly targetMachine: Machine;
  /** The main project comes first. */
  readonly projects: readonly Project[];
  /** Every option, with the value that it has in this build folder. */
  readonly options: readonly Option[];
  /** What `add_global_arguments()` and `add_global_link_arguments()` have added. */
  readonly globalArguments: AddedArguments;
  /** In the order of their declaration, so each comes after those that it needs. */
  readonly targets: readonly Target[];
  readonly generatedLists: readonly GeneratedList[];
  /** Every dependency object that was made, whether or not it was found or is used. */
  readonly dependencies: readonly Dependency[];
  /** The tests and the benchmarks. */
  readonly tests: readonly Test[];
  readonly testSetups: readonly TestSetup[];
  readonly install: readonly InstallRule[];
  readonly scripts: readonly Script[];
  /** What `meson.add_devenv()` has added, in order. */
  readonly devenv: readonly EnvironmentChange[];
  /** The files that were read. A change in one calls for configuring again. */
  readonly buildFiles: readonly string[];
  /** The folders whose entries shaped the build. One more or less calls for configuring again. */
  readonly listedFolders: readonly string[];
  /** What modules have to say about the build, by module name. Each module decides the form of its own. */
  readonly moduleData: Readonly<Record<string, JsonValue>>;
}

export type JsonValue = string | number | boolean | null | readonly JsonValue[] | { readonly [key: string]: JsonValue };

export function isBuildTarget(target: Target): target is BuildTarget {
  return 'linkWith' in target;
}
