// All that a bundled module may use. It is not public: modules from outside get `outside/api.ts`, which is less.

export { BuildError, type Blame, type Span } from '../diagnostics/diagnostic.js';
export { didYouMean } from '../diagnostics/suggest.js';
export { signature, typedKwargs, type Args, type ArgsOf, type Signature } from '../values/signature.js';
export {
  anything,
  array,
  bool,
  choice,
  dict,
  dictOf,
  int,
  listOf,
  many,
  objectOf,
  oneOf,
  str,
  type Type,
  type TypeOf,
} from '../values/types.js';
export { BuildObject, dictFrom, flatten, isDict, isList, type Dict, type List, type Value } from '../values/value.js';
export { FileObject, file } from './files/file.js';
export type { ModuleContext } from './module-context.js';
export { Module, type Call, type ModuleDefinition } from './module.js';
export * from './language/api.js';
export * from './project/api.js';
export * from './targets/api.js';
export * from './compiler/api.js';
export * from './dependencies/api.js';
export * from './commands/api.js';
export * from './configure/api.js';
export * from './install/api.js';
export * from './cargo/api.js';
export * from './tests/api.js';
export { nonEmptyList } from './commands/command-words.js';
export { assertionsDisabled } from '../toolchain/flags.js';
export { pathValue, sourceValue, type PathValue, type SourceValue } from './files/inputs.js';
export { TargetObject, anyTarget, buildOutput } from './files/target-object.js';
export { isBuildTarget, type JsonValue, type Target } from '../graph/graph.js';
export type { BuildTarget } from '../graph/build-target.js';
export type { Language, Machine, MachineRole } from '../graph/toolchain.js';
export type { Host } from '../host/host.js';
export { isWithin, joinPaths } from '../host/paths.js';
export { joinWords, splitWords } from '../host/shell-words.js';
export { MAX_TEXT_BYTES } from '../host/files/read-file.js';
export { assertTextSize, decodeText, readText } from '../host/text.js';
export { compareVersions, versionMeets } from '../values/version.js';
export { withNestedDependencies } from '../graph/lookup.js';
export * from './kconfig/api.js';
