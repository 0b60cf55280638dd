import type { Area } from '../area.js';

export const TARGETS_AREA: Area = { title: 'Build targets', functions: [], objects: {} };
