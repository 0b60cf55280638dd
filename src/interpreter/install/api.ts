export type { InstallMode } from '../../graph/install.js';
export { below, type InstallDirectory } from './directories.js';
export { installMode } from './mode.js';
export { installFile, offerInstallDirectory, withInstallDirectory } from './rules.js';
