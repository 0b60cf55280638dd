import type { OptionValue } from '../graph/project.js';

/** What the native or cross files, and the environment, say about one machine. */
export interface MachineConfig {
  /** The command for a tool: its `[binaries]` entry, else its variable (`CC`, `AR`, `PKG_CONFIG` and so on). */
  binary(name: string): readonly string[] | undefined;
  readonly properties: ReadonlyMap<string, OptionValue>;
}
