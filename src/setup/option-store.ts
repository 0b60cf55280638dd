import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { loadMachineSettings, type MachineSettings } from '../options/machine-file.js';
import { gatherSources } from '../options/sources.js';
import { OptionStore } from '../options/store.js';
import { BASE_OPTIONS } from '../toolchain/compiler-options.js';
import type { StoredSettings } from './build-folder.js';

/** Reads the machine files, and gives a store that knows the user's values and as yet no project. */
export function openOptions(
  host: Host,
  settings: StoredSettings,
  newKeys: readonly string[],
  warn: (diagnostic: Diagnostic) => void,
): { readonly options: OptionStore; readonly machines: MachineSettings } {
  const machines = loadMachineSettings(host, settings, settings.sourceDir, warn);
  const options = new OptionStore(
    gatherSources(host, settings, newKeys, { machines, warn, baseOptions: BASE_OPTIONS }),
  );
  return { options, machines };
}
