import type { ModuleDefinition } from '../interpreter/module-api.js';
import { SIMD_MODULE } from './simd.js';
import { WINDOWS_MODULE } from './windows.js';

export const BUNDLED_MODULES: Readonly<Record<string, ModuleDefinition>> = {
  simd: SIMD_MODULE,
  windows: WINDOWS_MODULE,
};
