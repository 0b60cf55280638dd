import { BuildError } from '../diagnostics/diagnostic.js';
import { matchesPlatform } from './cfg.js';
import { parseFeatureValue } from './feature-table.js';
import type { Dependency, Package, ResolveRequest, Side } from './model.js';
import type { PackageSet } from './packages.js';
import { featureAdvice } from './root-features.js';

/** What is turned on in one package, for one side or, with the first resolver, for both. */
export interface Activation {
  readonly package: Package;
  readonly side: Side;
  readonly features: Set<string>;
  /** The optional dependencies that are on, by name. */
  readonly optional: Set<string>;
  /** The features of `name?/feature`, which wait until something else turns the dependency on. */
  readonly waiting: Map<string, string[]>;
  /** The dependencies that have a say in features. */
  readonly dependencies: readonly Dependency[];
}

/** Works out which features are on, as Cargo's resolvers do. The third differs from the second only in versions. */
export class FeatureResolver {
  private readonly activations = { host: new Map<Package, Activation>(), build: new Map<Package, Activation>() };
  private readonly platformAnswers = { host: new Map<string, boolean>(), build: new Map<string, boolean>() };

  constructor(
    private readonly packages: PackageSet,
    private readonly request: ResolveRequest,
    private readonly roots: ReadonlyMap<Package, readonly string[]>,
    /** The first resolver gives a package one set of features, over all sides, platforms and kinds of dependency. */
    private readonly unifies: boolean,
  ) {
    for (const [pkg, features] of roots) {
      // A procedural macro's binaries and tests count for the side that was asked for.
      for (const side of new Set<Side>([request.side ?? 'host', ...(pkg.isProcMacro ? (['build'] as const) : [])])) {
        const activation = this.activate(pkg, side);
        for (const feature of features) this.enable(activation, feature);
      }
    }
  }

  /** Turns a package on, with the dependencies that it cannot do without. */
  activate(pkg: Package, wantedSide: Side): Activation {
    const side = this.unifies ? 'host' : wantedSide;
    const known = this.activations[side].get(pkg);
    if (known !== undefined) return known;
    const dependencies = pkg.dependencies.filter((dependency) => this.hasSay(pkg, side, dependency));
    const activation: Activation = {
      package: pkg,
      side,
      features: new Set(),
      optional: new Set(),
      waiting: new Map(),
      dependencies,
    };
    this.activations[side].set(pkg, activation);
    for (const dependency of dependencies) if (!dependency.optional) this.use(activation, dependency);
    for (const feature of this.request.extraFeatures?.(pkg) ?? []) this.enable(activation, feature);
    return activation;
  }

  /** Whether a dependency is compiled for a package on a side, if features allow. */
  applies(pkg: Package, side: Side, { kind, name, platform }: Dependency): boolean {
    const { dev = false } = this.request;
    if (kind === 'dev' && !(this.roots.has(pkg) && (typeof dev === 'boolean' ? dev : dev.includes(name)))) return false;
    if (kind === 'build' && (pkg.buildScript === undefined || this.request.replacesBuildScript?.(pkg))) return false;
    return this.onPlatform(kind === 'build' ? 'build' : side, platform);
  }

  sideOf(parentSide: Side, dependency: Dependency, pkg: Package): Side {
    return dependency.kind === 'build' || pkg.isProcMacro ? 'build' : parentSide;
  }

  private onPlatform(side: Side, platform: string | undefined): boolean {
    if (platform === undefined) return true;
    const answer = this.platformAnswers[side].get(platform) ?? matchesPlatform(platform, this.request.platforms[side]);
    this.platformAnswers[side].set(platform, answer);
    return answer;
  }

  private hasSay(pkg: Package, side: Side, dependency: Dependency): boolean {
    const { kind, platform } = dependency;
    if (this.applies(pkg, side, dependency) || (this.unifies && this.applies(pkg, 'build', dependency))) return true;
    // Cargo counts some that it does not compile. Without a lock file there may be no way to find those.
    if (!this.packages.isLocked(pkg) && dependency.path === undefined) return false;
    if (kind === 'build' && this.request.replacesBuildScript?.(pkg)) return false;
    if (kind === 'dev') return this.unifies && this.roots.has(pkg);
    return this.unifies || this.onPlatform(kind === 'build' ? 'build' : side, platform);
  }

  private use(parent: Activation, dependency: Dependency): Activation {
    const pkg = this.packages.follow(parent.package, dependency);
    const child = this.activate(pkg, this.sideOf(parent.side, dependency, pkg));
    if (dependency.defaultFeatures) this.enable(child, 'default');
    for (const feature of dependency.features) this.enable(child, feature, dependency);
    return child;
  }

  private enable(activation: Activation, text: string, askedBy?: Dependency): void {
    if (activation.features.has(text)) return;
    const value = parseFeatureValue(text);
    if (value.kind === 'forward') return this.forward(activation, value.name, value.feature, value.weak);
    if (value.kind === 'dependency') return this.enableDependency(activation, value.name);
    const pkg = activation.package;
    const implied = pkg.features.get(text);
    if (implied === undefined) {
      if (text === 'default') return;
      const blame = { span: askedBy?.span(), value: text, notes: featureAdvice(text, [pkg]) };
      throw new BuildError(`${pkg.name} ${pkg.version} has no feature '${text}'`, blame);
    }
    activation.features.add(text);
    for (const next of implied) this.enable(activation, next);
  }

  private enableDependency(activation: Activation, name: string): void {
    if (activation.optional.has(name)) return;
    activation.optional.add(name);
    for (const dependency of activation.dependencies) {
      if (dependency.name !== name) continue;
      const child = this.use(activation, dependency);
      for (const feature of activation.waiting.get(name) ?? []) this.enable(child, feature, dependency);
    }
  }

  private forward(activation: Activation, name: string, feature: string, weak: boolean): void {
    for (const dependency of activation.dependencies) {
      if (dependency.name !== name) continue;
      if (dependency.optional && weak && !activation.optional.has(name)) {
        activation.waiting.set(name, [...(activation.waiting.get(name) ?? []), feature]);
        continue;
      }
      if (dependency.optional && !weak) {
        this.enableDependency(activation, name);
        if (activation.package.features.has(name)) this.enable(activation, name);
      }
      this.enable(this.use(activation, dependency), feature, dependency);
    }
  }
}
