import type { Compiler, Language, Machine, MachineRole, Toolchain } from '../graph/toolchain.js';

/** The compilers and other tools of one build, found when they are first needed. */
export interface Toolchains {
  machine(role: MachineRole | 'target'): Machine;
  /** A compiler that some project has already asked for. */
  compiler(language: Language, role: MachineRole): Compiler | undefined;
  /** Finds the archiver, or throws. Called when a static library is declared. */
  requireArchiver(role: MachineRole): void;
  /** Whether this machine's programs can run, directly or under a wrapper. */
  canRun(role: MachineRole): boolean;
  describe(role: MachineRole): Toolchain;
}
