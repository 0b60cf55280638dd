// The values of the module API. The package exports them, and a module file that exports a function is given them.

export { BuildError } from '../../diagnostics/diagnostic.js';
export { signature, typedKwargs } from '../../values/signature.js';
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
} from '../../values/types.js';
export { handle, Module, ModuleObject } from './api.js';
