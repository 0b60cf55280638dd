import type { Area } from '../area.js';
import { InstallFunctions } from './functions.js';

export const INSTALL_AREA: Area = { title: 'Installing', functions: [InstallFunctions], objects: {} };
