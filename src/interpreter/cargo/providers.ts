// What build files have to say about a crate: an override, a subproject, or a `meson/meson.build`.

import { join } from 'node:path';
import type { Package, Unit } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { isWithin } from '../../host/paths.js';
import { folderOf } from '../../wrap/fetch.js';
import type { Wrap } from '../../wrap/wrap-file.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { DependencyObject } from '../dependencies/dependency-object.js';
import { dependencyMachine, Resolutions } from '../dependencies/overrides.js';
import { Subprojects } from '../project/subprojects.js';
import { LockedCrates } from './locked-crates.js';
import { dependencyName, type Abi } from './names.js';
import { evaluateOverlay, hasOverlay, NO_OVERLAY, startCargoProject, type Overlay } from './overlay.js';

/** The wrap or the folder under `subprojects` that provides a crate, under either ABI's name. */
export function wrapFor(build: Build, crate: { name: string; api: string }): Wrap | undefined {
  const { catalog } = build.state.get(Subprojects);
  const forC = catalog.dependencyProvider(dependencyName(crate, 'c'));
  return (
    catalog.dependencyProvider(dependencyName(crate)) ??
    (forC?.fields.get('method')?.text === 'cargo' ? forC : undefined)
  );
}

/** The subproject that builds a package. Most have none, and are built for whoever needs them. */
export function subprojectFor(build: Build, pkg: Package): string | undefined {
  const wrap = wrapFor(build, pkg);
  if (wrap)
    return pkg.origin !== 'path' ||
      isWithin(folderOf(build.host, wrap, join(build.sourceDir, build.subprojectDir)), pkg.dir)
      ? wrap.name
      : undefined;
  const name = dependencyName(pkg);
  const hasBuildFile = pkg.origin === 'supplied' && build.host.status(join(pkg.dir, 'meson.build'));
  return hasBuildFile && build.state.get(LockedCrates).find(name) ? name : undefined;
}

export function checkFeatures({ package: pkg, features }: Unit, { node }: DependencyObject): void {
  const present = node.variables['features']?.split(',');
  const missing = features.filter((name) => present?.includes(name) === false && name !== 'default');
  if (missing.length === 0) return;
  throw new BuildError(`the crate '${pkg.name}' has already been configured without the feature '${missing[0]}'`, {
    notes: [
      { message: 'it is configured here', span: node.span },
      "call import('rust').workspace() first, in a main project whose Cargo.toml asks for all the crates",
    ],
  });
}

/** Configures the subproject that builds a unit, if there is one, and gives what overrides the unit's dependency. */
export function suppliedLibrary(call: BuiltinCall, unit: Unit, abi: Abi = 'rust'): DependencyObject | undefined {
  const { build, scope } = call;
  const subprojects = build.state.get(Subprojects);
  const native = unit.side === 'build';
  const machine = dependencyMachine(call, native);
  const key = { name: dependencyName(unit.package, abi), machine };
  const overriding = (): DependencyObject | undefined => {
    const { explicit, dependency } = build.state.get(Resolutions).get(key) ?? {};
    // A macro is the same whichever machine it was declared for.
    const macro = unit.package.isProcMacro ? build.state.get(Resolutions).get({ ...key, machine: 'host' }) : undefined;
    return explicit ? dependency : macro?.dependency;
  };
  const name = overriding() ? undefined : subprojectFor(build, unit.package);
  if (name === undefined || name === scope.place.subproject) return overriding();
  const subproject = subprojects.load(call, { name, required: true, machine });
  const variable = subprojects.providedVariable(name, key.name);
  const value = variable === undefined ? undefined : subproject.variable(variable);
  return overriding() ?? (value instanceof DependencyObject ? value : undefined);
}

/** Runs a package's `meson/meson.build` as a subproject of its own. */
export function overlayOf(call: BuiltinCall, { package: pkg, side, features }: Unit, tag: string): Overlay {
  const { build } = call;
  if (!hasOverlay(build.host, pkg)) return NO_OVERLAY;
  const subprojects = build.state.get(Subprojects);
  const machine = dependencyMachine(call, side === 'build');
  const usual = dependencyName(pkg);
  const isTaken = subprojects.loaded(usual, machine) !== undefined || subprojects.catalog.wrap(usual) !== undefined;
  const name = isTaken ? `${usual}-${tag}` : usual;
  let overlay = NO_OVERLAY;
  subprojects.load(call, {
    name,
    required: true,
    machine,
    source: {
      sourceDir: pkg.dir,
      buildPath: join(build.subprojectDir, name),
      evaluate: (scope) => void (overlay = evaluateOverlay(startCargoProject(scope, pkg.version), features)),
    },
  });
  return overlay;
}
