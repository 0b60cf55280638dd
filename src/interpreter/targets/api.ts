import type { IncludeDirectories } from '../../graph/inputs.js';
import { asBuiltinCall } from '../call.js';
import { toIncludeDirectories, type IncludeDirectoriesObject } from '../files/include-directories.js';
import type { Call } from '../module.js';

export { IncludeDirectoriesObject, includeObject, includeValue } from '../files/include-directories.js';
export { stageStructuredSources } from './structured-sources.js';
export {
  BothLibrariesObject,
  BuildTargetObject,
  ExtractedObjects,
  buildTarget,
  executable,
  extractedObjects,
  StructuredSources,
  structuredSources,
} from './objects.js';
export {
  EXECUTABLE_KEYWORDS,
  LIBRARY_KEYWORDS,
  SHARED_LIBRARY_KEYWORDS,
  SHARED_MODULE_KEYWORDS,
  STATIC_LIBRARY_KEYWORDS,
  targetSource,
} from './keywords.js';
export { isCrateTarget, type CrateTarget, type CrateType, type LateSettings } from '../../graph/crate.js';
export type { RustInstallation } from '../../graph/toolchain.js';
export type { CrateOptions } from './crate.js';
export {
  declareCrate,
  declareHarness,
  declareRustdoc,
  type CrateRequest,
  type DerivedRequest,
} from './declare-crate.js';

/** The folders that an `include_directories` keyword names. */
export function includedFolders(
  call: Call,
  values: readonly (string | IncludeDirectoriesObject)[],
): IncludeDirectories[] {
  return toIncludeDirectories(asBuiltinCall(call), values);
}
