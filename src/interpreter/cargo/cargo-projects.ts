// Subprojects that have a `Cargo.toml` in place of a build file.

import { join, relative } from 'node:path';
import type { Package } from '../../cargo/index.js';
import { isWithin } from '../../host/paths.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { DependencyObject } from '../dependencies/dependency-object.js';
import { Evaluator } from '../language/evaluator.js';
import { evaluateProject } from '../project/evaluate-project.js';
import type { ForeignProjects, ProjectSource } from '../project/project-source.js';
import type { Scope } from '../scope.js';
import type { CrateBuilder } from './builder.js';
import { declareLibrary, overrideLibrary } from './libraries.js';
import { LockedCrates } from './locked-crates.js';
import { abisOf, libraryOf } from './names.js';
import { evaluateOverlay, hasOverlay, startCargoProject } from './overlay.js';
import { subprojectFor, suppliedLibrary } from './providers.js';
import { USUAL_CHOICES, type Resolved } from './selection.js';
import { Workspaces } from './workspaces.js';

function declarePackage(call: BuiltinCall, builder: CrateBuilder, resolved: Resolved): void {
  const { scope, build } = call;
  const { unit } = resolved;
  const { package: pkg } = unit;
  const features = builder.selection.listedFeatures(resolved);
  scope.sourceDir = pkg.dir;
  scope.buildDir = join(scope.place.buildDir, relative(scope.place.sourceDir, pkg.dir));
  call.project.invoke('message', ['Enabled features:', features]);
  if (hasOverlay(build.host, pkg)) builder.setOverlay(unit, evaluateOverlay(call, features));
  for (const abi of abisOf(pkg)) {
    const name = abi === 'c' ? libraryOf(pkg).crateName : `${pkg.name}+${pkg.api}`.replace(/[-.]/g, '_');
    const library = declareLibrary(call, builder, unit, abi, { name });
    const variables = new Map([['features', [...new Set([...features, ...unit.features])].join(',')]]);
    const dependency = call.project.invoke('declare_dependency', [], {
      link_with: library,
      variables,
      version: pkg.version,
    });
    if (!(dependency instanceof DependencyObject)) continue;
    overrideLibrary(call, unit, abi, dependency);
    scope.state.get(Evaluator).variables.set('lib', library);
    scope.state.get(Evaluator).variables.set('dep', dependency);
  }
}

function evaluateCargoProject(scope: Scope, isLocked: boolean): void {
  const { build, place } = scope;
  const workspaces = build.state.get(Workspaces);
  const covering = workspaces.covering(place.sourceDir);
  const workspace = covering?.selection.workspace ?? workspaces.open(place.sourceDir, isLocked);
  const root = covering?.selection.graph().units.find((unit) => unit.package.dir === place.sourceDir)?.package;
  const call = startCargoProject(scope, covering ? root?.version : workspace.root?.version);
  const builder = covering ?? workspaces.add(call, workspace, USUAL_CHOICES, !isLocked);
  const { selection } = builder;

  const side = build.isCross && place.forBuildMachine ? 'build' : 'host';
  const isHere = (pkg: Package): boolean =>
    isWithin(place.sourceDir, pkg.dir) && (subprojectFor(build, pkg) ?? place.subproject) === place.subproject;
  const hasUnits = selection.graph().units.some((unit) => unit.side === side && isHere(unit.package));
  const graph = selection.graph(hasUnits ? 'host' : side);
  const units = graph.units.filter(({ package: pkg }) => pkg.library && isHere(pkg));
  // As in Meson, the subprojects that its packages name by path come first.
  for (const { unit } of units.flatMap((each) => builder.edgesOf(each, 'normal'))) {
    if (unit.package.origin === 'path' && !isHere(unit.package)) suppliedLibrary(call, unit);
  }
  for (const unit of units) {
    const hasTwin = units.some((other) => other.package === unit.package && other.side === side);
    const stands = !hasTwin && (!build.isCross || unit.package.isProcMacro);
    if (unit.side === side || stands) declarePackage(call, builder, { unit, graph });
  }
}

function locateLocked({ build }: BuiltinCall, name: string): ProjectSource | undefined {
  const locks = build.state.get(LockedCrates);
  const crate = name.endsWith('-rs') ? locks.find(name) : undefined;
  if (!crate) return undefined;
  const sourceDir = locks.folderOf(crate);
  const isInProject = isWithin(build.sourceDir, sourceDir);
  const { locked } = crate;
  return {
    sourceDir,
    buildPath: isInProject
      ? relative(build.sourceDir, sourceDir)
      : join(build.subprojectDir, `${locked.name}-${locked.version}`),
    evaluate:
      isInProject && build.host.status(join(sourceDir, 'meson.build'))
        ? evaluateProject
        : (scope) => evaluateCargoProject(scope, true),
  };
}

/** The main project's workspace settles the features of the crates in its lock file, whoever asks for one first. */
function openMainWorkspace(call: BuiltinCall): void {
  const { build } = call;
  const workspaces = build.state.get(Workspaces);
  if (workspaces.covering(build.sourceDir) || !build.host.status(join(build.sourceDir, 'Cargo.toml'))) return;
  workspaces.add(call, workspaces.open(build.sourceDir, false), USUAL_CHOICES);
}

export const CARGO_PROJECTS: ForeignProjects = {
  provider: (build: Build, dependency: string): string | undefined =>
    dependency.endsWith('-rs') && build.state.get(LockedCrates).find(dependency) ? dependency : undefined,

  locate(call: BuiltinCall, name: string): ProjectSource | undefined {
    const source = locateLocked(call, name);
    if (source) openMainWorkspace(call);
    return source;
  },

  evaluate: (scope) => evaluateCargoProject(scope, false),
};
