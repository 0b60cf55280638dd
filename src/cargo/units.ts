import { BuildError } from '../diagnostics/diagnostic.js';
import { sha256 } from '../host/digest.js';
import type { FeatureResolver } from './features.js';
import type { Dependency, Edge, Package, Side, Unit, UnitGraph } from './model.js';
import type { PackageSet } from './packages.js';

interface OpenUnit extends Unit {
  readonly dependencies: Edge[];
}

function cycleError(chain: readonly Package[], closing: Dependency | undefined): BuildError {
  return new BuildError(`dependency cycle: ${chain.map(({ name }) => name).join(' -> ')}`, {
    span: closing?.span(),
    notes: ['remove one of these dependencies, or move it to [dev-dependencies] if only tests need it'],
  });
}

function checkLinks(units: readonly Unit[]): void {
  const owners = new Map<string, Package>();
  for (const { package: pkg } of units) {
    if (pkg.links === undefined) continue;
    const other = owners.get(pkg.links) ?? pkg;
    if (other !== pkg) {
      const both = `${other.name} ${other.version} and ${pkg.name} ${pkg.version}`;
      throw new BuildError(`${both} both link the native library '${pkg.links}'`, {
        notes: ['depend on only one of them'],
      });
    }
    owners.set(pkg.links, pkg);
  }
}

/** Lays out what has to be compiled, once features are known. */
export function collectUnits(
  packages: PackageSet,
  resolver: FeatureResolver,
  rootPackages: readonly Package[],
  rootSide: Side,
): UnitGraph {
  const done = { host: new Map<Package, OpenUnit>(), build: new Map<Package, OpenUnit>() };
  const units: Unit[] = [];
  const chain: Package[] = [];

  const edgesOf = (pkg: Package, side: Side, dev: boolean): Edge[] => {
    const { optional } = resolver.activate(pkg, side);
    const edges: Edge[] = [];
    for (const dependency of pkg.dependencies) {
      const { kind, name, renamed } = dependency;
      if ((kind === 'dev') !== dev || (dependency.optional && !optional.has(name))) continue;
      if (!resolver.applies(pkg, side, dependency)) continue;
      const child = packages.follow(pkg, dependency);
      const unit = unitOf(child, resolver.sideOf(side, dependency, child), dependency);
      const externName = (renamed ? undefined : child.library?.crateName) ?? name.replaceAll('-', '_');
      if (!edges.some((edge) => edge.kind === kind && edge.unit === unit)) edges.push({ kind, name, externName, unit });
    }
    return edges;
  };
  const unitOf = (pkg: Package, side: Side, via?: Dependency): OpenUnit => {
    if (chain.includes(pkg)) throw cycleError([...chain.slice(chain.indexOf(pkg)), pkg], via);
    const known = done[side].get(pkg);
    if (known !== undefined) return known;
    chain.push(pkg);
    const dependencies = edgesOf(pkg, side, false);
    chain.pop();
    const features = [...resolver.activate(pkg, side).features].sort();
    const identity = [
      pkg.id,
      features,
      dependencies.map(({ kind, externName, unit }) => [kind, externName, unit.hash]),
    ];
    const hash = sha256(JSON.stringify(identity), 16);
    const unit = { package: pkg, side, features, dependencies, hash };
    done[side].set(pkg, unit);
    units.push(unit);
    return unit;
  };

  const roots = rootPackages.map((pkg) => unitOf(pkg, pkg.isProcMacro ? 'build' : rootSide));
  for (const root of new Set(roots)) root.dependencies.push(...edgesOf(root.package, root.side, true));
  checkLinks(units);
  return { roots, units };
}
