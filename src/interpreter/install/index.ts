import type { Area } from '../area.js';

export const INSTALL_AREA: Area = { title: 'Installing', functions: [], objects: {} };
