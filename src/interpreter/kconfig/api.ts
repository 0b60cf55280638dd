export type { Setting as KconfigSetting } from '../../kconfig/settings.js';
export { loadKconfig, parseKconfig, type KconfigRequest, type KconfigValues } from './configurations.js';
export { writeKconfigOutput } from './outputs.js';
