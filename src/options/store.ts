import type { OptionValue } from '../graph/project.js';
import type { MachineRole } from '../graph/toolchain.js';

/** Every option of one build, with the rules for which value wins. */
export interface OptionStore {
  /** The value of an option in a project, by plain name; `undefined` when there is no such option. */
  value(name: string, subproject: string, machine: MachineRole): OptionValue | undefined;
}
