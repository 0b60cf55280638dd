import { asBuiltinCall } from '../call.js';
import { outputDirectory } from '../commands/output-names.js';
import type { Call } from '../module.js';

export { ConfigurationData, configurationData, configurationDict } from './configuration-data.js';

/** The absolute folder that a method with this `build_subdir` argument writes to. */
export function buildFolder(call: Call, buildSubdir: string): string {
  return outputDirectory(asBuiltinCall(call), buildSubdir);
}
