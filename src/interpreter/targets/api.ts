export { IncludeDirectoriesObject, includeValue } from '../files/include-directories.js';
export {
  BothLibrariesObject,
  BuildTargetObject,
  ExtractedObjects,
  buildTarget,
  executable,
  extractedObjects,
} from './objects.js';
export { SHARED_MODULE_KEYWORDS, STATIC_LIBRARY_KEYWORDS, targetSource } from './keywords.js';
