import { relative, resolve } from 'node:path';
import type { Package, Platform, ResolveRequest, Side, Unit, UnitGraph, Workspace } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { isWithin } from '../../host/paths.js';
import { annotationsFor, type Annotation, type Annotations } from './annotations.js';

/** What the first call of `workspace()` settles. */
export interface Choices {
  readonly defaultFeatures: boolean;
  readonly features: readonly string[];
  /** Default features that are turned off one by one. */
  readonly withoutFeatures: readonly string[];
  readonly extraMembers: readonly string[];
  readonly devDependencies: boolean | readonly string[];
  readonly buildDependencies: boolean | readonly string[];
  readonly annotations: Annotations;
  readonly profile?: string;
}

export const USUAL_CHOICES: Choices = {
  defaultFeatures: true,
  features: [],
  withoutFeatures: [],
  extraMembers: [],
  devDependencies: true,
  buildDependencies: false,
  annotations: new Map(),
};

/** A unit, and the resolution that it is part of. */
export interface Resolved {
  readonly unit: Unit;
  readonly graph: UnitGraph;
}

function memberAt(workspace: Workspace, path: string): Package {
  const { members, dir } = workspace;
  const found = members.find((pkg) => pkg.dir === resolve(dir, path)) ?? members.find((pkg) => pkg.name === path);
  if (found) return found;
  const folders = members.map((pkg) => relative(dir, pkg.dir));
  throw new BuildError(`'${path}' is not a member of the workspace`, { value: path, notes: didYouMean(path, folders) });
}

/** Meson also reads `default-members` under a name that Cargo ignores. */
function namedDefaults(workspace: Workspace): readonly Package[] | undefined {
  const table = (workspace.manifest['workspace'] ?? {}) as Record<string, unknown>;
  if (table['default-members'] !== undefined) return workspace.defaultMembers;
  const paths = table['default_members'];
  return Array.isArray(paths) ? paths.map((path) => memberAt(workspace, String(path))) : undefined;
}

/** Which packages of a workspace are built, and with which features. Each resolution is made when it is first needed. */
export class Selection {
  readonly roots: readonly Package[];
  private readonly hasNamedDefaults: boolean;
  private readonly graphs = new Map<string, UnitGraph>();

  constructor(
    readonly workspace: Workspace,
    readonly choices: Choices,
    readonly platforms: Readonly<Record<Side, Platform>>,
    /** Whether build files stand in for a package's script. */
    private readonly isScriptReplaced: (pkg: Package) => boolean,
  ) {
    const named = namedDefaults(workspace);
    const usual = named ?? (workspace.root ? [workspace.root] : workspace.listedMembers);
    const roots = new Set([...usual, ...choices.extraMembers.map((path) => memberAt(workspace, path))]);
    this.roots = roots.size > 0 ? [...roots] : workspace.members;
    this.hasNamedDefaults = named !== undefined;
  }

  annotations({ package: pkg, side }: Pick<Unit, 'package' | 'side'>): Annotation[] {
    return annotationsFor(this.choices.annotations, pkg, this.platforms[side]);
  }

  runsScript(unit: Pick<Unit, 'package' | 'side'>): boolean {
    if (!unit.package.buildScript || this.isScriptReplaced(unit.package)) return false;
    return this.annotations(unit).every((each) => each.build_script && !each.replace_with);
  }

  graph(side: Side = 'host', dev = false, roots: readonly Package[] = this.roots): UnitGraph {
    const key = JSON.stringify([side, dev, roots.map(({ id }) => id)]);
    const graph =
      this.graphs.get(key) ??
      this.resolve({ side, dev: dev && this.choices.devDependencies, roots, ...this.features() });
    this.graphs.set(key, graph);
    return graph;
  }

  resolve(request: Omit<ResolveRequest, 'platforms'>): UnitGraph {
    const { workspace, platforms, choices } = this;
    const keepsBuildDependencies = (pkg: Package): boolean =>
      choices.buildDependencies !== false && workspace.members.includes(pkg);
    return workspace.resolve({
      ...request,
      platforms,
      replacesBuildScript: (pkg) =>
        !keepsBuildDependencies(pkg) &&
        !(['host', 'build'] as const).some((side) => this.runsScript({ package: pkg, side })),
      extraFeatures: (pkg) => this.annotations({ package: pkg, side: 'host' }).flatMap(({ features }) => features),
    });
  }

  /** Features only add up, so one that is turned off comes back if anything else asks for it. */
  checkFeaturesOff(): void {
    const { roots, units } = this.graph();
    for (const text of this.choices.withoutFeatures) {
      const [owner, feature] = text.includes('/') ? text.split(/\??\//) : [undefined, text];
      const named = [
        ...roots.filter((root) => owner === undefined || root.package.name === owner),
        ...roots.flatMap((root) => root.dependencies.flatMap((edge) => (edge.name === owner ? edge.unit : []))),
      ];
      const unit = named.find(({ features }) => feature !== undefined && features.includes(feature));
      if (!unit) continue;
      const cause = unit.features.find((other) => unit.package.features.get(other)?.some((each) => each === feature));
      const users = units.filter(({ dependencies }) => dependencies.some((edge) => edge.unit === unit));
      const asker =
        cause === undefined
          ? users.map((user) => user.package.name).join(' or ') || 'an annotation'
          : `the feature '${cause}'`;
      throw new BuildError(`the feature '${text}' cannot be off, as ${asker} turns it on`, {
        argument: 'features',
        value: text,
        notes: [cause === undefined ? 'stop asking for it there, or leave it on' : `turn '${cause}' off too`],
      });
    }
  }

  /** The packages that are built without being asked for by name. */
  configuredMembers(): Package[] {
    const { dir, members, listedMembers } = this.workspace;
    const used = new Set(this.graph().units.map((unit) => unit.package));
    const own = [...used].filter((pkg) => pkg.origin === 'path' && (members.includes(pkg) || isWithin(dir, pkg.dir)));
    return [...new Set([...own, ...(this.hasNamedDefaults ? [] : listedMembers)])];
  }

  /** The unit of a package, from the narrowest resolution that has it. */
  find(pkg: Package, side: Side): Resolved {
    const within = (graph: UnitGraph): Resolved | undefined => {
      const unit = graph.units.find((each) => each.package === pkg && (each.side === side || pkg.isProcMacro));
      return unit && { unit, graph };
    };
    const isMember = this.workspace.members.includes(pkg);
    const found =
      within(this.graph()) ??
      within(this.graph(side)) ??
      (isMember && !this.hasNamedDefaults ? within(this.graph(side, false, [...this.roots, pkg])) : undefined);
    if (found) return found;
    throw new BuildError(`the package '${pkg.name}' is not configured for the ${side} machine`, {
      notes: isMember ? ["it is not a default member; name its folder in workspace()'s extra_members"] : [],
    });
  }

  /** The unit of a member as `cargo test` has it. Its dev-dependencies may add features to the other crates. */
  forTests(unit: Unit): Unit {
    const { package: pkg, side } = unit;
    const { devDependencies } = this.choices;
    if (devDependencies === false || !this.workspace.members.includes(pkg)) return unit;
    const roots = this.roots.includes(pkg) ? this.roots : [...this.roots, pkg];
    return this.graph(pkg.isProcMacro ? 'host' : side, true, roots).roots[roots.indexOf(pkg)] ?? unit;
  }

  /** The features as Meson lists them: with `default` if it was asked for, and without those that only imply a crate. */
  listedFeatures({ unit, graph }: Resolved): string[] {
    const { package: pkg, features } = unit;
    const requests = graph.units.flatMap((user) =>
      user.dependencies
        .filter((edge) => edge.unit === unit)
        .flatMap((edge) =>
          user.package.dependencies.filter(({ name, kind }) => name === edge.name && kind === edge.kind),
        ),
    );
    const all = [...requests, ...(graph.roots.includes(unit) ? [this.choices] : [])];
    const named = new Set([
      ...all.flatMap((each) => each.features),
      ...features.flatMap((name) => pkg.features.get(name) ?? []),
    ]);
    const isImplied = (name: string): boolean => !named.has(name) && pkg.features.get(name)?.join() === `dep:${name}`;
    const hasDefault = !pkg.features.has('default') && all.some((each) => each.defaultFeatures);
    return [...features.filter((name) => !isImplied(name)), ...(hasDefault ? ['default'] : [])].sort();
  }

  private features(): Pick<ResolveRequest, 'features' | 'defaultFeatures'> {
    const { features, withoutFeatures, defaultFeatures } = this.choices;
    if (withoutFeatures.includes('default')) return { features, defaultFeatures: false };
    if (withoutFeatures.length === 0 || !defaultFeatures) return { features, defaultFeatures };
    const kept = this.roots.flatMap((pkg) =>
      (pkg.features.get('default') ?? [])
        .filter((name) => !withoutFeatures.includes(name) && !withoutFeatures.includes(`${pkg.name}/${name}`))
        .map((name) => `${pkg.name}/${name}`),
    );
    return { features: [...features, ...kept], defaultFeatures: false };
  }
}
