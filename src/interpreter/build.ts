import type { Reporter } from '../diagnostics/reporter.js';
import type { GraphBuilder } from '../graph/builder.js';
import type { MachineRole } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';
import type { Journal } from '../host/files/journal.js';
import type { MachineConfig } from '../options/machine-file.js';
import type { OptionStore } from '../options/store.js';
import type { UserSettings } from '../options/user-settings.js';
import type { Scout } from '../toolchain/checks/scheduler.js';
import type { Toolchains } from '../toolchain/toolchains.js';
import type { BuildObject } from '../values/value.js';
import type { ArgumentSet } from './argument-set.js';
import type { BuiltinCall } from './call.js';
import type { FunctionTable } from './dispatch.js';
import type { ModuleContext } from './module-context.js';
import type { ModuleTable } from './module.js';
import type { Scope } from './scope.js';
import type { Singletons } from './singletons.js';

/** What all the projects of one configure run share. */
export interface Build {
  readonly host: Host;
  readonly reporter: Reporter;
  /** Every write into the build folder goes through it. */
  readonly journal: Journal;
  readonly sourceDir: string;
  readonly buildDir: string;
  /** The main project's `subproject_dir`. */
  subprojectDir: string;
  readonly isCross: boolean;
  /** Whether what only kaon accepts is an error. */
  readonly portable: boolean;
  /** How many statements and loop rounds may be run, in all. */
  readonly stepLimit?: number;
  /** The command that starts kaon, for build steps and scripts that call it. */
  readonly selfCommand: readonly string[];
  readonly userSettings: UserSettings;
  readonly graph: GraphBuilder;
  readonly options: OptionStore;
  readonly machineConfig: Readonly<Record<MachineRole, MachineConfig>>;
  readonly toolchains: Toolchains;
  readonly globalArguments: ArgumentSet;
  readonly functions: FunctionTable;
  readonly modules: ModuleTable;
  /** The `meson` object. Its methods learn the project from their call, so one serves all. */
  readonly meson: BuildObject;
  /** Gives modules their view of a call's project. It comes from above, as it builds on the built-ins. */
  readonly moduleContext: (call: BuiltinCall) => ModuleContext;
  /** Makes what looks ahead in a project. It comes from above too. */
  readonly scoutFor: (scope: Scope) => Scout;
  /** State that one group of built-ins keeps for the whole run. */
  readonly state: Singletons<Build>;
  /** Run, in order, once the main project has been evaluated. */
  readonly finishers: (() => void)[];
}
