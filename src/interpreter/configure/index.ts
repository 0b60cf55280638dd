import type { Area } from '../area.js';
import { ConfigurationData } from './configuration-data.js';
import { ConfigureFunctions } from './functions.js';

export const CONFIGURE_AREA: Area = {
  title: 'Configuration',
  functions: [ConfigureFunctions],
  objects: { cfg_data: ConfigurationData },
};
