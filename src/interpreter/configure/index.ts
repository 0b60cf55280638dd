import type { Area } from '../area.js';

export const CONFIGURE_AREA: Area = { title: 'Configuration', functions: [], objects: {} };
