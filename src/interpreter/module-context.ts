import type { Reporter } from '../diagnostics/reporter.js';
import type { NodeLookup } from '../graph/lookup.js';
import type { OptionValue } from '../graph/project.js';
import type { Language, MachineRole } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';
import type { CallingProject } from './outside/api.js';

/** What a bundled module can see and do. Its paths are absolute. */
export interface ModuleContext extends Omit<CallingProject, 'readText'> {
  readonly host: Host;
  readonly log: Pick<Reporter, 'status' | 'detail' | 'result'>;
  /** The nodes of the graph so far. */
  readonly nodes: NodeLookup;

  /** The languages that this project has added. */
  languages(native?: boolean): readonly Language[];
  /** The project and then the global compile arguments that have been added so far, as a command line has them. */
  addedArguments(language: Language, native?: boolean): readonly string[];
  option(name: string, machine?: MachineRole): OptionValue | undefined;
  /** An option as a target with these `override_options` sees it. */
  targetOption(name: string, overrides: ReadonlyMap<string, OptionValue>, native?: boolean): OptionValue | undefined;
  /** A tool's command from the machine file or the environment. */
  configuredBinary(name: string, native?: boolean): readonly string[] | undefined;
}
