import type { Area } from '../area.js';
import { FileObject } from '../files/file.js';
import { IncludeDirectoriesObject } from '../files/include-directories.js';
import { ArgumentFunctions } from './arguments.js';
import { FileFunctions } from './file-functions.js';
import { TargetFunctions } from './functions.js';
import { BothLibrariesObject, BuildTargetObject } from './objects.js';

export const TARGETS_AREA: Area = {
  title: 'Build targets',
  functions: [TargetFunctions, FileFunctions, ArgumentFunctions],
  objects: {
    build_tgt: BuildTargetObject,
    both_libs: BothLibrariesObject,
    file: FileObject,
    inc: IncludeDirectoriesObject,
  },
};
