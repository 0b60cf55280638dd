import {
  bool,
  Module,
  signature,
  typedKwargs,
  type Args,
  type Call,
  type ModuleDefinition,
} from '../../interpreter/module-api.js';
import { rustInstallation } from './compiler.js';

const COMPILER_TARGET = signature({
  doc: 'The target triple that the Rust compiler builds for.',
  returns: 'str',
  since: '1.11.0',
  keywords: { native: bool.default(false).doc("Gives the build machine's, in place of the host's.") },
});

class Rust extends Module {
  readonly typeName = 'rust';

  @typedKwargs(COMPILER_TARGET)
  compilerTarget(call: Call, { native }: Args<typeof COMPILER_TARGET>): string {
    return rustInstallation(call, native).triple;
  }
}

export const RUST_MODULE: ModuleDefinition = {
  doc: 'Tests, macros and bindings for Rust, and Cargo workspaces.',
  since: '0.57.0',
  stableSince: '1.0.0',
  create: () => new Rust(),
};
