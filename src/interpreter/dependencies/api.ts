import type { DependencyFields } from '../../graph/dependency.js';
import { asBuiltinCall } from '../call.js';
import type { Call } from '../module.js';
import { DependencyObject } from './dependency-object.js';

export type { Dependency, DependencyFields } from '../../graph/dependency.js';
export { dependency, DependencyObject } from './dependency-object.js';
export { variableTable, type Variables } from './variables.js';

/** Makes a dependency that a module has found by its own means. */
export function createDependency(call: Call, fields: DependencyFields): DependencyObject {
  return new DependencyObject(asBuiltinCall(call).build.graph.addDependency(fields, call.span));
}
