import type { OptionValue, ProjectId, Settings } from '../graph/project.js';
import type { MachineRole } from '../graph/toolchain.js';
import type { OptionSettings } from './assignment.js';
import type { OptionDefinition } from './definition.js';

/** Every option of one build, with the rules for which value wins. */
export interface OptionStore {
  /** The value of an option in a project, by plain name; `undefined` when there is no such option. */
  value(name: string, project: ProjectId, machine: MachineRole): OptionValue | undefined;
  /** The values of all built-in, base and compiler options in a project. */
  settings(project: ProjectId, machine: MachineRole): Settings;
  /** Adds a base or compiler option, unless it is there, and checks the values that were given for it. */
  declare(definition: OptionDefinition, machine: MachineRole): void;
  /** Adds `LANG_args` and `LANG_link_args`, with `CFLAGS`, `CPPFLAGS`, `LDFLAGS` and their kin as the defaults. */
  declareArguments(language: string, machine: MachineRole): void;
  /** Checks a target's `override_options`, and gives typed values. `buildtype` brings `debug` and `optimization`. */
  readOverrides(overrides: OptionSettings, project: ProjectId, machine: MachineRole): Settings;
}
