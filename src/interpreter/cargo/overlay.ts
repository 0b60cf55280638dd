// A crate's `meson/meson.build`, which stands in for its build script.

import { join } from 'node:path';
import type { Package } from '../../cargo/index.js';
import { BuildError, pointSpan, type Span } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';
import { MESON_VERSION } from '../../values/version.js';
import { flatten, type Value } from '../../values/value.js';
import { BuiltinCall } from '../call.js';
import { DependencyObject } from '../dependencies/dependency-object.js';
import { callFunction } from '../dispatch.js';
import { Evaluator } from '../language/evaluator.js';
import { prepareProject } from '../project/evaluate-project.js';
import type { Scope } from '../scope.js';

export interface Overlay {
  readonly args: readonly string[];
  readonly dependencies: readonly DependencyObject[];
}

export const NO_OVERLAY: Overlay = { args: [], dependencies: [] };

export function hasOverlay(host: Host, { dir }: Package): boolean {
  return host.status(`${dir}/meson/meson.build`) !== undefined;
}

/** Begins a project that has a `Cargo.toml` in place of a build file. Gives a call that stands at that manifest. */
export function startCargoProject(scope: Scope, version: string | undefined): BuiltinCall {
  const span = pointSpan(join(scope.place.sourceDir, 'Cargo.toml'), 1);
  const site = { span, argumentSpan: (): Span | undefined => undefined };
  const keywords = new Map([
    ['version', version ?? 'undefined'],
    ['meson_version', `>=${MESON_VERSION}`],
  ]);
  prepareProject(scope);
  callFunction(scope, site, 'project', [scope.place.subproject, 'rust'], keywords);
  return new BuiltinCall('project', [], new Map(), scope, site);
}

/** Runs the file in the calling project, whose current folder is the package's. */
export function evaluateOverlay(call: BuiltinCall, features: readonly string[]): Overlay {
  const { scope, project } = call;
  const { variables } = scope.state.get(Evaluator);
  const preset = {
    features,
    extra_args: [],
    extra_deps: [],
    rust: project.invoke('import', ['rust']),
    fs: project.invoke('import', ['fs']),
  };
  for (const [name, value] of Object.entries(preset)) variables.set(name, value ?? []);
  project.invoke('subdir', ['meson']);
  const read = <T extends Value>(name: string, what: string, accepts: (value: Value) => value is T): readonly T[] => {
    const values = flatten([variables.get(name) ?? []]);
    if (values.every(accepts)) return values;
    throw new BuildError(`'${name}' must hold only ${what}`, {
      span: pointSpan(join(scope.sourceDir, 'meson/meson.build'), 1),
    });
  };
  return {
    args: read('extra_args', 'strings', (value) => typeof value === 'string'),
    dependencies: read('extra_deps', 'dependencies', (value) => value instanceof DependencyObject),
  };
}
