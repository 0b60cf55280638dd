export type { Compiler } from '../../graph/toolchain.js';
export { hasArguments } from '../../toolchain/checks/arguments.js';
export { andThen, type CheckResult, type Pending } from '../../toolchain/checks/check.js';
export type { ProbeOptions, Prober } from '../../toolchain/checks/prober.js';
export { compiler, CompilerObject } from './compiler-object.js';
export { getCompiler } from './get-compiler.js';
