import type { ModuleDefinition } from '../interpreter/module-api.js';

export const BUNDLED_MODULES: Readonly<Record<string, ModuleDefinition>> = {};
