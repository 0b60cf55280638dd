import type { BuiltinCall } from '../call.js';
import type { FileObject } from '../files/file.js';
import type { ProgramObject } from './program.js';
import { searchProgram } from './program-search.js';

/** The program that the first word of a command names. */
export function requireProgram(call: BuiltinCall, name: string | FileObject): ProgramObject {
  const found = searchProgram(call.build.host, typeof name === 'string' ? name : name.path, [call.scope.sourceDir]);
  found.assertFound();
  return found;
}
