import type { Area } from '../area.js';

export const COMPILER_AREA: Area = { title: 'Compilers', functions: [], objects: {} };
