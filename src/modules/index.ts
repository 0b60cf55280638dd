import type { ModuleDefinition } from '../interpreter/module-api.js';
import { CMAKE_MODULE } from './cmake/index.js';
import { FEATURES } from './features/index.js';
import { FS_MODULE } from './fs/index.js';
import { I18N_MODULE } from './i18n/index.js';
import { KCONFIG_MODULE } from './kconfig/index.js';
import { KEYVAL_MODULE } from './keyval.js';
import { PKGCONFIG_MODULE } from './pkgconfig/index.js';
import { PYTHON_MODULE } from './python/index.js';
import { PYTHON3_MODULE } from './python3.js';
import { RUST_MODULE } from './rust/index.js';
import { SIMD_MODULE } from './simd.js';
import { SOURCESET_MODULE } from './sourceset.js';
import { WINDOWS_MODULE } from './windows.js';

type Modules = Readonly<Record<string, ModuleDefinition>>;

/** The command loads a module's code when its name is first read, so the names stand inside functions. */
const DEFINITIONS: Readonly<Record<string, () => ModuleDefinition>> = {
  cmake: () => CMAKE_MODULE,
  features: () => FEATURES,
  fs: () => FS_MODULE,
  i18n: () => I18N_MODULE,
  kconfig: () => KCONFIG_MODULE,
  keyval: () => KEYVAL_MODULE,
  pkgconfig: () => PKGCONFIG_MODULE,
  python: () => PYTHON_MODULE,
  python3: () => PYTHON3_MODULE,
  rust: () => RUST_MODULE,
  simd: () => SIMD_MODULE,
  sourceset: () => SOURCESET_MODULE,
  windows: () => WINDOWS_MODULE,
};

/** The bundled modules, and these others over them. */
export function withBundledModules(others: Modules): Modules {
  const bundled = Object.entries(DEFINITIONS).filter(([name]) => !Object.hasOwn(others, name));
  const getters = Object.fromEntries(bundled.map(([name, get]) => [name, { get, enumerable: true }]));
  return Object.defineProperties({ ...others }, getters);
}

export const BUNDLED_MODULES: Modules = withBundledModules({});
