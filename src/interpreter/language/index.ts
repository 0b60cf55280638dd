import type { Area } from '../area.js';

export const LANGUAGE_AREA: Area = { title: 'Language', functions: [], objects: {} };
