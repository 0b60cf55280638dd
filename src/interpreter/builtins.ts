import type { Area } from './area.js';
import { LANGUAGE_AREA } from './language/index.js';
import { PROJECT_AREA } from './project/index.js';
import { TARGETS_AREA } from './targets/index.js';
import { COMPILER_AREA } from './compiler/index.js';
import { DEPENDENCIES_AREA } from './dependencies/index.js';
import { COMMANDS_AREA } from './commands/index.js';
import { CONFIGURE_AREA } from './configure/index.js';
import { TESTS_AREA } from './tests/index.js';
import { INSTALL_AREA } from './install/index.js';

export const AREAS: readonly Area[] = [
  LANGUAGE_AREA,
  PROJECT_AREA,
  TARGETS_AREA,
  COMPILER_AREA,
  DEPENDENCIES_AREA,
  COMMANDS_AREA,
  CONFIGURE_AREA,
  TESTS_AREA,
  INSTALL_AREA,
];
