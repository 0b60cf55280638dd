export { IncludeDirectoriesObject, includeValue } from '../files/include-directories.js';
export {
  BothLibrariesObject,
  BuildTargetObject,
  ExtractedObjects,
  buildTarget,
  executable,
  extractedObjects,
} from './objects.js';
