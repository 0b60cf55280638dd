import type { Area } from '../area.js';
import { CompilerObject } from './compiler-object.js';
import { LanguageFunctions } from './languages.js';

export const COMPILER_AREA: Area = {
  title: 'Compilers',
  functions: [LanguageFunctions],
  objects: { compiler: CompilerObject },
};
