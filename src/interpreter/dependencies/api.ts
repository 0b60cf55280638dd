import { delimiter, dirname } from 'node:path';
import { Miss, plainRequest, type Found } from '../../dependencies/finder.js';
import { findPkgConfigPackage } from '../../dependencies/pkg-config.js';
import { asBuiltinCall } from '../call.js';
import type { Call } from '../module.js';
import type { DependencyObject } from './dependency-object.js';
import { dependencyMachine } from './overrides.js';
import { objectOfFound, searchOf } from './systems.js';

export { cmakeString } from '../../dependencies/cmake/script.js';
export type { Dependency, DependencyFields } from '../../graph/dependency.js';
export { dependency, DependencyObject } from './dependency-object.js';
export { variableTable, type Variables } from './variables.js';

/** Makes a dependency that a module has found by its own means. */
export function createDependency(call: Call, found: Found): DependencyObject {
  return objectOfFound(asBuiltinCall(call), found);
}

/** Asks pkg-config quietly, with no overrides and no fallbacks. With `libdir`, it reads only that folder. */
export function findPkgConfig(
  call: Call,
  name: string,
  options: { readonly libdir?: string; readonly static?: boolean; readonly native?: boolean } = {},
): Found | undefined {
  const builtin = asBuiltinCall(call);
  const request = { ...plainRequest(name), static: options.static ?? call.project.option('prefer_static') === true };
  const search = searchOf(builtin, request, dependencyMachine(builtin, options.native ?? false));
  const outcome = findPkgConfigPackage(search, name, options.libdir);
  return outcome instanceof Miss ? undefined : { ...outcome, kind: 'pkgconfig' };
}

/** The folder that an output of a target is installed in, as written; `undefined` when it is not installed. */
export function installDirOf(call: Call, output: string): string | undefined {
  const rule = asBuiltinCall(call).build.graph.install.find((each) => each.kind === 'target' && each.source === output);
  return rule && dirname(rule.destination);
}

/** Makes pkg-config read this folder first, in the environment of `kaon devenv`. */
export function addToDevenvPkgConfigPath(call: Call, folder: string): void {
  const { devenv } = asBuiltinCall(call).build.graph;
  const name = 'PKG_CONFIG_PATH';
  if (devenv.some((change) => change.name === name && 'values' in change && change.values.includes(folder))) return;
  devenv.push({ method: 'prepend', name, values: [folder], separator: delimiter });
}
