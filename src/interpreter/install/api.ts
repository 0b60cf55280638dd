export type { InstallMode } from '../../graph/install.js';
export { below, type InstallDirectory } from './directories.js';
export { installMode } from './mode.js';
export { installFile, installSources, offerInstallDirectory, withInstallDirectory } from './rules.js';
export { addFinalInstallScript } from './scripts.js';
