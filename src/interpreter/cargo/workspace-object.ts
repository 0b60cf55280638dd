import { compareVersions, matchesRequirement, type Package, type Side } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { isWithin } from '../../host/paths.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, str } from '../../values/types.js';
import { BuildObject, type Dict } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import type { CustomTargetObject } from '../commands/custom-target-object.js';
import type { DependencyObject } from '../dependencies/dependency-object.js';
import type { CrateBuilder } from './builder.js';
import { declareSite, DOC } from './doc.js';
import { CargoPackage, CargoSubproject, dependencyMap } from './package-object.js';
import { subprojectFor, suppliedLibrary } from './providers.js';

const native = bool.default(false).doc('Builds it for the build machine.');

const PACKAGES = signature({ doc: 'The names of the members that are configured.', returns: 'array[str]' });
const PACKAGE = signature({
  doc: 'A member of the workspace, or without a name its root package.',
  returns: 'rust_package',
  positional: { name: str.default('') },
  keywords: { native },
});
const SUBPROJECT = signature({
  doc: 'A crate that is depended on. `api` is a version requirement; of several versions, the highest is taken.',
  returns: 'rust_subproject',
  positional: { name: str, api: str.default('') },
  keywords: { native },
});
const DEPENDENCY = signature({
  doc: 'The library of one of the crates that were asked for, by its key.',
  returns: 'dep',
  positional: { name: str },
  keywords: { native },
});
const DEPENDENCIES = signature({
  doc: 'The libraries of all the crates that were asked for.',
  returns: 'array[dep]',
  keywords: { native },
});
const RUST_DEPENDENCY_MAP = signature({
  doc: 'Makes each crate known by its key, for the keyword of the same name.',
  returns: 'dict[str]',
  keywords: { native },
});

function sideOf({ scope, build }: BuiltinCall, isNative: boolean): Side {
  return isNative || (build.isCross && scope.place.forBuildMachine) ? 'build' : 'host';
}

abstract class CrateCollection extends BuildObject {
  constructor(protected readonly builder: CrateBuilder) {
    super();
  }

  @typedKwargs(SUBPROJECT)
  subproject(call: BuiltinCall, { name, api, native: isNative }: Args<typeof SUBPROJECT>): CargoSubproject {
    const { selection } = this.builder;
    const all = selection.graph().units.map((unit) => unit.package);
    const named = all.filter((pkg) => pkg.name === name).sort((a, b) => compareVersions(b.version, a.version));
    const pkg = named.find(({ version }) => api === '' || matchesRequirement(api, version));
    if (!pkg) {
      const versions = [...new Set(named.map(({ version }) => version))].join(', ');
      throw new BuildError(`nothing that is built depends on the crate '${name}${api && ` ${api}`}'`, {
        value: name,
        notes: versions
          ? [`it is used in version ${versions}`]
          : didYouMean(
              name,
              all.map((each) => each.name),
            ),
      });
    }
    const resolved = selection.find(pkg, sideOf(call, isNative));
    if (subprojectFor(call.build, pkg) !== undefined) suppliedLibrary(call, resolved.unit);
    return new CargoSubproject(this.builder, resolved);
  }
}

/** A workspace, as the project in one folder sees it. */
export class CargoWorkspace extends CrateCollection {
  readonly typeName = 'rust_workspace';

  constructor(
    builder: CrateBuilder,
    private readonly dir: string,
  ) {
    super(builder);
  }

  @typedKwargs(PACKAGES)
  packages(): string[] {
    const packages = this.isTop() ? this.builder.selection.configuredMembers() : this.members();
    return packages.map(({ name }) => name).sort();
  }

  @typedKwargs(PACKAGE)
  package(call: BuiltinCall, { name, native: isNative }: Args<typeof PACKAGE>): CargoPackage {
    const members = this.members();
    const names = members.map((each) => each.name);
    const pkg = members.find((each) => (name === '' ? each.dir === this.dir : each.name === name));
    if (!pkg && name === '') {
      throw new BuildError('the workspace has no root package', { notes: [`name one of ${names.join(', ')}`] });
    }
    if (!pkg)
      throw new BuildError(`the workspace has no member '${name}'`, { value: name, notes: didYouMean(name, names) });
    if (!this.isOwn(call, pkg)) {
      throw new BuildError(`'${name}' is built by a subproject`, { value: name, notes: ['get it with subproject()'] });
    }
    return new CargoPackage(this.builder, this.builder.selection.find(pkg, sideOf(call, isNative)));
  }

  @typedKwargs(DOC)
  doc(call: BuiltinCall, args: Args<typeof DOC>): CustomTargetObject {
    return declareSite(
      call,
      this.builder,
      this.isTop() ? this.builder.selection.workspace.members : this.members(),
      args,
    );
  }

  private isTop(): boolean {
    return this.builder.selection.workspace.dir === this.dir;
  }

  private isOwn({ build, scope }: BuiltinCall, pkg: Package): boolean {
    return pkg.dir === this.dir || (subprojectFor(build, pkg) ?? scope.place.subproject) === scope.place.subproject;
  }

  private members(): readonly Package[] {
    const { selection } = this.builder;
    if (this.isTop()) return [...new Set([...selection.workspace.members, ...selection.configuredMembers()])];
    return [...new Set(selection.graph().units.map((unit) => unit.package))].filter(({ dir }) =>
      isWithin(this.dir, dir),
    );
  }
}

/** The crates of a project that has no `Cargo.toml`. */
export class CargoCrates extends CrateCollection {
  readonly typeName = 'rust_crates';

  @typedKwargs(DEPENDENCY)
  dependency(call: BuiltinCall, { name, native: isNative }: Args<typeof DEPENDENCY>): DependencyObject {
    const edges = this.edges(call, isNative);
    const edge = edges.find((each) => each.name === name);
    if (edge) return this.builder.library(call, edge.unit);
    const notes = didYouMean(
      name,
      edges.map((each) => each.name),
    );
    throw new BuildError(`no library was asked for under the name '${name}'`, { value: name, notes });
  }

  @typedKwargs(DEPENDENCIES)
  dependencies(call: BuiltinCall, args: Args<typeof DEPENDENCIES>): readonly DependencyObject[] {
    return this.builder.uses(call, this.edges(call, args.native)).dependencies;
  }

  @typedKwargs(RUST_DEPENDENCY_MAP)
  rustDependencyMap(call: BuiltinCall, args: Args<typeof RUST_DEPENDENCY_MAP>): Dict {
    return dependencyMap(call, this.builder, this.edges(call, args.native));
  }

  private edges(call: BuiltinCall, isNative: boolean): ReturnType<CrateBuilder['edgesOf']> {
    const { roots } = this.builder.selection.graph(sideOf(call, isNative));
    return roots.flatMap((root) => this.builder.edgesOf(root, 'normal'));
  }
}
