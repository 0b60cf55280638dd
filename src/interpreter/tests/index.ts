import type { Area } from '../area.js';

export const TESTS_AREA: Area = { title: 'Tests', functions: [], objects: {} };
