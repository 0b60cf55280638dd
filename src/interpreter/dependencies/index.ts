import type { Area } from '../area.js';
import { DependencyObject } from './dependency-object.js';

export const DEPENDENCIES_AREA: Area = { title: 'Dependencies', functions: [], objects: { dep: DependencyObject } };
