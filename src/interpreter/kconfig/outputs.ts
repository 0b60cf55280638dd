import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { assertNotReserved } from '../../graph/reserved-names.js';
import { recordPath } from '../../kconfig/record.js';
import { asBuiltinCall } from '../call.js';
import { guardConfiguredFile, parseOutputName } from '../commands/output-names.js';
import { FileObject } from '../files/file.js';
import type { Call } from '../module.js';

/** Writes a form of a configuration in the current build folder, under a name that the user chose. */
export function writeKconfigOutput(moduleCall: Call, wanted: string, text: string): FileObject {
  const call = asBuiltinCall(moduleCall);
  const { build, scope } = call;
  const { name, isFolder } = parseOutputName(call, wanted);
  const path = join(scope.buildDir, name);
  if (isFolder) throw new BuildError(`the output '${wanted}' must be a file, not a folder`, { argument: 0 });
  if (name === '.config' || path === recordPath(scope.buildDir)) {
    throw new BuildError(`the name '${name}' is that of the configuration's own file`, { argument: 0 });
  }
  if (scope.buildDir === build.buildDir) assertNotReserved(name);
  guardConfiguredFile(call, path);
  build.journal.write(path, text);
  return new FileObject(path, true);
}
