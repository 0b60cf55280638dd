import { relative } from 'node:path';
import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import { baseOf, canonicalUrl } from './config.js';
import { readDependency } from './dependency-tables.js';
import { isRegistrySource, parseGitSource, type LockedPackage, type LockFile } from './lock-file.js';
import type { ManifestReader } from './manifest.js';
import type { CrateRequest, Dependency, Package, WorkspaceOptions } from './model.js';
import type { CrateSources } from './sources.js';
import type { TomlTable } from './toml.js';
import { apiOf, apiOfRequirement, compareVersions, matchesRequirement } from './version.js';

function allows({ requirement }: Dependency, version: string): boolean {
  return requirement === undefined || matchesRequirement(requirement, version);
}

function comesFrom({ git, path }: Dependency, { source }: LockedPackage): boolean {
  if (path !== undefined) return source === undefined;
  if (git === undefined) return isRegistrySource(source);
  const locked = parseGitSource(source ?? '');
  return locked?.reference === git.reference && canonicalUrl(locked.url) === canonicalUrl(git.url);
}

/** The entries of `[patch]` and `[replace]`. */
function readOverrides(root: TomlTable, configFiles: readonly TomlTable[]): Dependency[] {
  const patches = [...configFiles, root].flatMap((file) =>
    file
      .table('patch')
      .keys()
      .map((source) => file.table('patch').table(source))
      .flatMap((table) =>
        table
          .keys()
          .map((name) =>
            readDependency(table, name, { kind: 'normal', base: file === root ? undefined : baseOf(file) }),
          ),
      ),
  );
  const replace = root.table('replace');
  const replacements = replace.keys().map((spec) => ({
    ...readDependency(replace, spec),
    packageName: spec.replace(/^.*#|[:@][^:@]*$/g, ''),
  }));
  return [...patches, ...replacements];
}

/** The packages of one workspace. It follows dependencies as the lock file pins them, and reads only what is reached. */
export class PackageSet {
  private readonly byFolder = new Map<string, Package>();
  private readonly byEntry = new Map<LockedPackage, Package>();
  private readonly entries = new Map<Package, LockedPackage>();
  private readonly links = new Map<Dependency, Package>();
  private readonly overrides: readonly Dependency[];

  constructor(
    private readonly dir: string,
    private readonly reader: ManifestReader,
    private readonly sources: CrateSources,
    private readonly lock: LockFile | undefined,
    private readonly options: WorkspaceOptions,
  ) {
    this.overrides = readOverrides(reader.requiredFile(dir), sources.config.files);
  }

  load(dir: string, origin: Package['origin'] = 'path', locked?: LockedPackage): Package {
    let pkg = this.byFolder.get(dir);
    if (pkg === undefined) {
      const manifest = this.reader.manifest(dir, origin !== 'path' && origin !== 'supplied');
      const { name, version } = manifest;
      const id = `${name} ${version} (${locked?.source ?? relative(this.dir, dir)})`;
      pkg = { ...manifest, id, api: apiOf(version), origin, source: locked?.source };
      this.byFolder.set(dir, pkg);
      const entry =
        locked ?? this.lock?.packages.find((it) => it.name === name && it.version === version && !it.source);
      if (entry !== undefined) this.entries.set(pkg, entry);
    }
    return pkg;
  }

  isLocked(pkg: Package): boolean {
    return this.entries.has(pkg);
  }

  /** The package that a dependency of `parent` stands for. */
  follow(parent: Package, dependency: Dependency): Package {
    let pkg = this.links.get(dependency);
    if (pkg === undefined) {
      try {
        pkg = this.find(parent, dependency);
      } catch (error) {
        throw error instanceof BuildError && parent.origin === 'path' ? error.locate(dependency.span()) : error;
      }
      this.links.set(dependency, pkg);
    }
    return pkg;
  }

  /** Stops where `cargo --locked` would, for the sake of these members or of a patch. */
  checkLock(members: readonly Package[]): void {
    if (this.lock === undefined) return;
    for (const member of members) {
      const entry = this.entries.get(member);
      if (entry === undefined) throw this.stale(`it does not have ${member.name} ${member.version}`);
      const used = member.dependencies.map((dependency) => this.pinOf(member, entry, dependency));
      const extra = entry.dependencies.find((locked) => !used.includes(locked));
      if (extra !== undefined) throw this.stale(`${member.name} no longer depends on ${extra.name} ${extra.version}`);
    }
    const known = [...this.lock.packages, ...this.lock.unusedPatches];
    for (const patch of this.overrides) {
      if (known.some((locked) => locked.name === patch.packageName && comesFrom(patch, locked))) continue;
      const note = `if the patch has another version than the pinned one, run 'cargo update ${patch.packageName}' too`;
      throw this.stale(`it does not have the patch of ${patch.packageName}`, patch.span(), note);
    }
  }

  private stale(reason: string, span?: Span, ...notes: string[]): BuildError {
    const advice = this.options.staleAdvice ?? `run 'cargo fetch' in ${this.dir} to update it`;
    return new BuildError(`${this.lock?.path} is out of date: ${reason}`, { span, notes: [advice, ...notes] });
  }

  private pinOf(parent: Package, entry: LockedPackage, dependency: Dependency): LockedPackage {
    const { packageName, requirement, path } = dependency;
    const sameName = entry.dependencies.filter(({ name }) => name === packageName);
    // A checksum vouches for the manifest that Cargo chose this version by.
    if (parent.origin === 'registry' && sameName.length === 1 && sameName[0]) return sameName[0];
    const named = sameName.filter(({ version }) => allows(dependency, version));
    const atPath = named.length > 1 && path && this.reader.file(path) ? this.reader.manifest(path).version : undefined;
    named.sort(
      (a, b) => Number(b.version === atPath) - Number(a.version === atPath) || compareVersions(b.version, a.version),
    );
    const isPatch = (locked: LockedPackage): boolean =>
      this.standIns(packageName, parent).some((patch) => comesFrom(patch, locked));
    // The path dependencies of a crate from git or from a registry have that crate's source.
    const pin =
      named.find((locked) => comesFrom(dependency, locked)) ?? named.find((locked) => entry.source || isPatch(locked));
    if (pin !== undefined) return pin;
    const wanted = `${packageName}${requirement === undefined ? '' : ` ${requirement}`}`;
    const what = named.length > 0 ? `has ${wanted} from another source` : `has no ${wanted}`;
    const notes =
      dependency.optional && entry.source
        ? [
            `Cargo pins it only if the feature of ${parent.name} that needs it is asked for where the dependency on ${parent.name} is declared`,
          ]
        : [];
    throw this.stale(`it ${what} for ${parent.name}`, dependency.span(), ...notes);
  }

  private find(parent: Package, dependency: Dependency): Package {
    const { packageName: name, path, requirement } = dependency;
    const entry = this.entries.get(parent);
    const hasOwnPaths = parent.origin === 'path' || parent.origin === 'supplied';
    if (hasOwnPaths && path !== undefined && this.reader.file(path)) {
      const pkg = this.checked(dependency, this.load(path, parent.origin));
      if (entry !== undefined && parent.origin === 'path') {
        this.pinOf(parent, entry, dependency);
        if (!this.isLocked(pkg)) throw this.stale(`it does not have ${pkg.name} ${pkg.version}`);
      }
      return pkg;
    }
    const isPinned = parent.origin !== 'supplied' || entry?.dependencies.some((locked) => locked.name === name);
    if (entry !== undefined && isPinned) return this.fromLock(this.pinOf(parent, entry, dependency), dependency);

    const api = requirement === undefined ? undefined : apiOfRequirement(requirement);
    const found = this.patched(name, (version) => allows(dependency, version)) ?? this.supplied({ name, api });
    if (found !== undefined) return this.checked(dependency, found);
    if (path !== undefined) throw new BuildError(`there is no Cargo.toml in ${path}`);
    if (this.lock !== undefined) throw this.stale(`it has no ${name} for ${parent.name}`, dependency.span());
    throw new BuildError(`${parent.name} needs the crate ${name}, but there is no Cargo.lock to pin it`, {
      span: dependency.span(),
      notes: [`run 'cargo generate-lockfile' in ${this.dir}`],
    });
  }

  private checked(dependency: Dependency, pkg: Package): Package {
    if (pkg.name === dependency.packageName && allows(dependency, pkg.version)) return pkg;
    const wanted = `${dependency.packageName} ${dependency.requirement ?? ''}`.trim();
    throw new BuildError(`the dependency is on ${wanted}, but ${pkg.dir} holds ${pkg.name} ${pkg.version}`, {
      span: dependency.span(),
    });
  }

  private fromLock(locked: LockedPackage, dependency: Dependency): Package {
    const { name, version, source } = locked;
    let pkg = this.byEntry.get(locked);
    if (source === undefined) pkg ??= this.patched(name, (candidate) => candidate === version);
    pkg ??= this.supplied({ name, api: apiOf(version), version, source }, locked);
    if (pkg === undefined) {
      if (source === undefined && dependency.path) throw new BuildError(`there is no Cargo.toml in ${dependency.path}`);
      if (source === undefined) throw this.stale(`it has ${name} ${version} from a folder that no patch names`);
      const { dir, origin } = this.sources.locate(locked);
      pkg = this.load(dir, origin, locked);
    }
    this.byEntry.set(locked, pkg);
    return pkg;
  }

  /** The patches of a crate. As in Meson, another package's path dependency on it counts as one. */
  private standIns(name: string, asker?: Package): Dependency[] {
    const others = [...this.byFolder.values()].filter((pkg) => pkg.origin === 'path' && pkg !== asker);
    const paths = this.lock === undefined ? [] : others.flatMap((pkg) => pkg.dependencies).filter(({ path }) => path);
    return [...this.overrides, ...paths].filter(({ packageName }) => packageName === name);
  }

  private patched(name: string, accepts: (version: string) => boolean): Package | undefined {
    return this.standIns(name)
      .flatMap(({ path }) => (path === undefined ? [] : [this.load(path)]))
      .find(({ version }) => accepts(version));
  }

  private supplied(request: CrateRequest, locked?: LockedPackage): Package | undefined {
    const top = this.options.supply?.(request);
    if (top === undefined) return undefined;
    const dir = this.reader.findPackage(top, request.name);
    if (dir === undefined) throw new BuildError(`${top} has no Cargo.toml for the package ${request.name}`);
    return this.load(dir, 'supplied', locked);
  }
}
