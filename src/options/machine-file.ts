import type { OptionValue } from '../graph/project.js';
import type { Machine } from '../graph/toolchain.js';

/** What the native or cross files, and the environment, say about one machine. */
export interface MachineConfig {
  /** The command for a tool: its `[binaries]` entry, else its variable (`CC`, `AR`, `PKG_CONFIG` and so on). */
  binary(name: string): readonly string[] | undefined;
  /** The `[binaries]` section alone. */
  readonly binaries: ReadonlyMap<string, readonly string[]>;
  readonly properties: ReadonlyMap<string, OptionValue>;
  /** The `[cmake]` section. */
  readonly cmakeVariables: ReadonlyMap<string, OptionValue>;
  /** The `[host_machine]` or `[build_machine]` section, whichever describes this machine. */
  readonly machine?: Machine;
  /** The `[target_machine]` section. Only the host's configuration has it. */
  readonly targetMachine?: Machine;
  /** A toolchain variable as it was at the first setup. For the build machine, `NAME_FOR_BUILD` stands for `NAME`. */
  variable(name: string): string | undefined;
}
