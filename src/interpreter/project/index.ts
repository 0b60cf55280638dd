import type { Area } from '../area.js';
import { FeatureOption } from './feature-option.js';
import { MachineObject } from './machine-object.js';
import { MesonObject } from './meson-object.js';
import { OptionFunctions } from './option-functions.js';
import { ProjectFunction } from './project-function.js';
import { SubprojectFunction } from './subproject-function.js';
import { SubprojectObject } from './subproject-object.js';

export const PROJECT_AREA: Area = {
  title: 'Projects',
  functions: [ProjectFunction, OptionFunctions, SubprojectFunction],
  objects: { meson: MesonObject, machine: MachineObject, feature: FeatureOption, subproject: SubprojectObject },
};
