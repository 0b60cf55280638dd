import type { Area } from '../area.js';

export const COMMANDS_AREA: Area = { title: 'Commands', functions: [], objects: {} };
