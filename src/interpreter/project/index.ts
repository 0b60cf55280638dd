import type { Area } from '../area.js';

export const PROJECT_AREA: Area = { title: 'Projects', functions: [], objects: {} };
