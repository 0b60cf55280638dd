export { IncludeDirectoriesObject, includeValue } from '../files/include-directories.js';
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
