import type { Area } from '../area.js';
import { DeclareDependency } from './declare.js';
import { DependencyObject } from './dependency-object.js';
import { FindDependency } from './find.js';

export const DEPENDENCIES_AREA: Area = {
  title: 'Dependencies',
  functions: [FindDependency, DeclareDependency],
  objects: { dep: DependencyObject },
};
