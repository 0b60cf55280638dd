import { getCompiler, type Call, type RustInstallation } from '../../interpreter/module-api.js';

/** What the Rust compiler for a machine says of itself. The project must have added the language. */
export function rustInstallation(call: Call, native = false): RustInstallation {
  const { rust } = getCompiler(call, 'rust', native).node;
  if (!rust) throw new Error('the Rust compiler has not described itself');
  return rust;
}
