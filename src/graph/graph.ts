import type { BuildTarget, PreprocessTarget } from './build-target.js';
import type { AliasTarget, CustomTarget, GeneratedList, RunTarget } from './command-target.js';
import type { Dependency } from './dependency.js';
import type { EnvironmentChange } from './inputs.js';
import type { InstallRule, Script } from './install.js';
import type { AddedArguments, Option, Project } from './project.js';
import type { Test, TestSetup } from './test.js';
import type { Machine, MachineRole, Toolchain } from './toolchain.js';

export const GRAPH_VERSION = 1;

export type Target = BuildTarget | PreprocessTarget | CustomTarget | RunTarget | AliasTarget;

/** What a project is, as frozen plain data. Every path is absolute, unless its comment says otherwise. */
export interface Graph {
  readonly version: typeof GRAPH_VERSION;
  readonly sourceDir: string;
  readonly buildDir: string;
  /** The main project's `subproject_dir`, as written. */
  readonly subprojectDir: string;
  readonly isCross: boolean;
  readonly toolchains: Readonly<Record<MachineRole, Toolchain>>;
  readonly targetMachine: Machine;
  /** The main project comes first. */
  readonly projects: readonly Project[];
  readonly options: readonly Option[];
  readonly globalArguments: AddedArguments;
  /** In the order of their declaration, so each comes after those that it needs. */
  readonly targets: readonly Target[];
  readonly generatedLists: readonly GeneratedList[];
  readonly dependencies: readonly Dependency[];
  readonly tests: readonly Test[];
  readonly testSetups: readonly TestSetup[];
  readonly install: readonly InstallRule[];
  readonly scripts: readonly Script[];
  readonly devenv: readonly EnvironmentChange[];
  /** The files that were read. A change in one calls for configuring again. */
  readonly buildFiles: readonly string[];
  /** The folders whose entries shaped the build. One more or less calls for configuring again. */
  readonly listedFolders: readonly string[];
  /** What modules have to say about the build, by module name. */
  readonly moduleData: Readonly<Record<string, JsonValue>>;
}

export type JsonValue = string | number | boolean | null | readonly JsonValue[] | { readonly [key: string]: JsonValue };

export function isBuildTarget(target: Target): target is BuildTarget {
  return 'linkWith' in target;
}
