import type { ModuleDefinition } from '../interpreter/module-api.js';
import { CMAKE_MODULE } from './cmake/index.js';
import { FEATURES } from './features/index.js';
import { I18N_MODULE } from './i18n/index.js';
import { PKGCONFIG_MODULE } from './pkgconfig/index.js';
import { PYTHON_MODULE } from './python/index.js';
import { PYTHON3_MODULE } from './python3.js';
import { SIMD_MODULE } from './simd.js';
import { WINDOWS_MODULE } from './windows.js';

export const BUNDLED_MODULES: Readonly<Record<string, ModuleDefinition>> = {
  cmake: CMAKE_MODULE,
  features: FEATURES,
  i18n: I18N_MODULE,
  pkgconfig: PKGCONFIG_MODULE,
  python: PYTHON_MODULE,
  python3: PYTHON3_MODULE,
  simd: SIMD_MODULE,
  windows: WINDOWS_MODULE,
};
