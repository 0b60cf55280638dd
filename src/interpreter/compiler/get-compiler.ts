import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Language } from '../../graph/toolchain.js';
import { signature } from '../../values/signature.js';
import { bool } from '../../values/types.js';
import { asBuiltinCall } from '../call.js';
import type { Call } from '../module.js';
import { CompilerObject } from './compiler-object.js';
import { language } from './languages.js';

export const GET_COMPILER = signature({
  doc: 'The compiler of a language that the project has added.',
  returns: 'compiler',
  positional: { language },
  keywords: { native: bool.default(false).doc("Gives the build machine's compiler, in place of the host's.") },
});

export function getCompiler(moduleCall: Call, name: Language, native = false): CompilerObject {
  const call = asBuiltinCall(moduleCall);
  const { scope, build } = call;
  const role = scope.machineFor(native);
  if (scope.languages[role].has(name)) return new CompilerObject(build.toolchains.require(name, role), role);
  const borrowed = build.toolchains.compiler(name, role);
  const notes = [`name it in project(), or call add_languages('${name}', native: ${native})`];
  if (!borrowed)
    throw new BuildError(`the project has not added the language '${name}' for the ${role} machine`, { notes });
  call.warn(`this project has not added the language '${name}', and gets its compiler only by chance`, { notes });
  return new CompilerObject(borrowed, role);
}
