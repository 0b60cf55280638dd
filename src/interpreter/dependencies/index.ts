import type { Area } from '../area.js';

export const DEPENDENCIES_AREA: Area = { title: 'Dependencies', functions: [], objects: {} };
