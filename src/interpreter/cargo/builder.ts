import {
  checkCfgArguments,
  featureArguments,
  mergeVariables,
  targetEnvironment,
  type CrateTarget,
  type Edge,
  type Package,
  type Unit,
} from '../../cargo/index.js';
import type { TargetId } from '../../graph/inputs.js';
import { withNestedDependencies } from '../../graph/lookup.js';
import { sha256 } from '../../host/digest.js';
import { isWithin, resolveIn } from '../../host/paths.js';
import { findOnPath } from '../../host/search-path.js';
import { compareVersions } from '../../values/version.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { DependencyObject } from '../dependencies/dependency-object.js';
import { FileObject } from '../files/file.js';
import type { CrateOptions } from '../targets/crate.js';
import { declareCrate, type CrateRequest } from '../targets/declare-crate.js';
import type { TargetType } from '../targets/functions.js';
import { BuildTargetObject, StructuredSources } from '../targets/objects.js';
import { ScriptRun } from './build-script.js';
import { libraryOf } from './names.js';
import { NO_OVERLAY, type Overlay } from './overlay.js';
import { chooseProfile, profileArguments, warningArguments, type ChosenProfile, type Linkage } from './profile.js';
import { checkFeatures, overlayOf, suppliedLibrary } from './providers.js';
import { scriptEnvironment } from './script-environment.js';
import type { Selection } from './selection.js';
import { systemDependencies } from './system-deps.js';

/** What a build file adds to a target of a package. */
export type Additions = Partial<CrateRequest> & {
  readonly cfg?: readonly string[];
};

export interface Declaration {
  readonly unit: Unit;
  readonly target: CrateTarget;
  readonly type: TargetType;
  readonly request: Additions & Pick<CrateRequest, 'name'>;
  /** It also gets the dev-dependencies. */
  readonly dev?: boolean;
  readonly crate?: CrateOptions;
}

/** Libraries for a crate to use, with the names that it knows them by. */
export interface Uses {
  readonly dependencies: readonly DependencyObject[];
  readonly renames: ReadonlyMap<TargetId, string>;
}

/** The keywords that shape the code of a target, and so hold for each further build of it. */
const LASTING = [
  ...['rest', 'sources', 'objects', 'cfg', 'rust_args', 'rust_env', 'rust_dependency_map', 'c_args', 'cpp_args'],
  ...['dependencies', 'link_with', 'link_whole', 'link_args', 'link_depends', 'depend_files', 'include_directories'],
] as const;

/** Turns the units of one workspace into targets. What no build file has declared is declared when it is needed. */
export class CrateBuilder {
  private readonly libraries = new Map<string, DependencyObject>();
  private readonly scripts = new Map<string, ScriptRun>();
  private readonly programs = new Map<string, BuildTargetObject>();
  private readonly overlays = new Map<string, Overlay>();
  private readonly additions = new Map<string, Additions>();
  /** The packages, and the units of them, whose library a build file or a wrap has declared. */
  private readonly declared = new Map<string, true>();
  private readonly tags = new Map<string, string>();
  readonly cargo: string;
  private readonly sharesSides: boolean;

  constructor(
    private readonly build: Build,
    readonly selection: Selection,
    /** Sets its crates apart from those of the build's other workspaces. */
    private readonly salt: string,
    /** Whether its path packages are the user's own. */
    private readonly isOwn: boolean,
  ) {
    this.cargo = build.machineConfig.build.binary('cargo')?.[0] ?? findOnPath(build.host, 'cargo') ?? 'cargo';
    // As with Cargo, an unoptimized crate serves both the program and its macros and scripts.
    const optimization = build.options.value('optimization', '', 'host');
    this.sharesSides = !build.isCross && optimization === '0' && selection.choices.profile === undefined;
  }

  /** Gives a function that forgets what is declared from now on. */
  checkpoint(): () => void {
    const maps = [this.libraries, this.scripts, this.programs, this.overlays, this.additions, this.declared];
    const sizes = maps.map(({ size }) => size);
    return () => maps.forEach((map, index) => [...map.keys()].slice(sizes[index]).forEach((key) => map.delete(key)));
  }

  /** Equal for units that are built once. */
  tagOf(unit: Unit, ...more: readonly string[]): string {
    const parts = [this.salt, this.sharesSides ? '' : unit.side, unit.hash, ...more];
    const text = parts.join('\0');
    const tag = this.tags.get(text) ?? sha256(text, 12);
    this.tags.set(text, tag);
    return tag;
  }

  isLocal({ origin }: Package): boolean {
    return this.isOwn && (origin === 'path' || origin === 'supplied');
  }

  /** The folder for what belongs to one unit, and is no library. */
  folderOf(unit: Unit): string {
    return resolveIn(this.build.buildDir, `meson-cargo/${unit.package.name}-${this.tagOf(unit)}`);
  }

  /** The arguments for features and lints. */
  argumentsOf(unit: Unit): string[] {
    const { package: pkg, side } = unit;
    if (!this.isLocal(pkg)) return featureArguments(unit);
    const checksCfg = compareVersions(this.build.toolchains.require('rust', side).version, '1.80') >= 0;
    return [...pkg.lintArguments, ...(checksCfg ? checkCfgArguments(pkg) : []), ...featureArguments(unit)];
  }

  /** In the manifest's order, which is the order that subprojects are configured in. */
  edgesOf(unit: Unit, kind: Edge['kind']): Edge[] {
    const position = (edge: Edge): number => unit.package.dependencies.findIndex(({ name }) => name === edge.name);
    return unit.dependencies
      .filter((edge) => edge.kind === kind && edge.unit.package.library)
      .sort((a, b) => position(a) - position(b));
  }

  uses(call: BuiltinCall, edges: readonly Pick<Edge, 'externName' | 'unit'>[]): Uses {
    const renames = new Map<TargetId, string>();
    const dependencies = edges.map(({ unit, externName }) => {
      const library = this.library(call, unit);
      const [first] = withNestedDependencies(this.build.graph, [library.node.id]).flatMap((each) => each.linkWith);
      if (first) renames.set(first.target, externName);
      return library;
    });
    return { dependencies, renames };
  }

  /** The library of a unit, as a dependency. */
  library(call: BuiltinCall, unit: Unit): DependencyObject {
    const { package: pkg } = unit;
    const replacement = this.selection.annotations(unit).findLast((each) => each.replace_with)?.replace_with;
    if (replacement) return replacement instanceof DependencyObject ? replacement : this.wrap(call, unit, replacement);
    const tag = this.tagOf(unit);
    const target = libraryOf(pkg);
    const supplied = suppliedLibrary(call, unit);
    // A build file's own target serves the features that it was declared with. Other features need another build.
    if (supplied && (this.declared.get(`${pkg.id} ${tag}`) ?? !this.declared.has(pkg.id))) {
      checkFeatures(unit, supplied);
      return supplied;
    }
    const known = this.libraries.get(tag);
    if (known) return known;
    const library = this.declare(call, {
      unit,
      target,
      type: pkg.isProcMacro ? 'shared_library' : 'static_library',
      request: {
        ...this.additionsOf(target),
        name: `${target.crateName}+${tag}`,
        rust_crate_type: pkg.isProcMacro ? 'proc-macro' : 'rlib',
        pic: true,
        build_by_default: false,
      },
      crate: { name: target.crateName, metadata: tag, outputDir: resolveIn(this.build.buildDir, 'meson-cargo/deps') },
    });
    const dependency = this.wrap(call, unit, library);
    this.libraries.set(tag, dependency);
    return dependency;
  }

  hasLibrary(unit: Unit): boolean {
    return this.libraries.has(this.tagOf(unit));
  }

  /** Makes a target the library that the unit's users get, unless they have one already. */
  adoptLibrary(call: BuiltinCall, unit: Unit, library: BuildTargetObject): void {
    const tag = this.tagOf(unit);
    if (this.libraries.has(tag)) return;
    this.libraries.set(tag, this.wrap(call, unit, library));
    this.declared.set(unit.package.id, true).set(`${unit.package.id} ${tag}`, true);
  }

  /** A binary of a unit: the one that a build file has declared, or else one in the unit's own folder. */
  program(call: BuiltinCall, unit: Unit, target: CrateTarget): BuildTargetObject {
    const key = `${this.tagOf(unit)} ${target.name}`;
    const known = this.programs.get(`${unit.package.id} ${unit.side} ${target.name}`) ?? this.programs.get(key);
    if (known) return known;
    const request = { name: target.name, build_by_default: false };
    const crate = { outputDir: this.folderOf(unit) };
    const program = this.declare(call, { unit, target, type: 'executable', request, crate });
    this.programs.set(key, program);
    return program;
  }

  adoptProgram(unit: Unit, target: CrateTarget, program: BuildTargetObject): BuildTargetObject {
    this.programs.set(`${unit.package.id} ${unit.side} ${target.name}`, program);
    return program;
  }

  remember({ kind, path }: CrateTarget, given: Additions): void {
    this.additions.set(
      `${kind} ${path}`,
      Object.fromEntries(LASTING.map((key) => [key, given[key as keyof Additions]])),
    );
  }

  additionsOf({ kind, path }: CrateTarget): Additions | undefined {
    return this.additions.get(`${kind} ${path}`);
  }

  setOverlay(unit: Unit, overlay: Overlay): void {
    this.overlays.set(this.tagOf(unit), overlay);
  }

  /** The step that runs a unit's build script, if it has one to run. */
  script(call: BuiltinCall, unit: Unit): ScriptRun | undefined {
    const { package: pkg } = unit;
    const { selection } = this;
    const tag = this.tagOf(unit);
    if (this.scripts.has(tag) || !pkg.buildScript || !selection.runsScript(unit)) return this.scripts.get(tag);
    const folder = `${this.folderOf(unit)}/script`;
    const program = this.declare(call, {
      unit,
      target: pkg.buildScript,
      type: 'executable',
      request: { name: 'build-script-build', build_by_default: false },
      crate: { outputDir: folder, metadata: this.tagOf(unit, 'script') },
    });
    const linked = this.edgesOf(unit, 'normal').flatMap((edge) =>
      edge.unit.package.links === undefined ? [] : (this.script(call, edge.unit) ?? []),
    );
    const env = mergeVariables(
      selection.workspace.environment,
      scriptEnvironment(call.scope, unit, this.profileOf(call, unit), selection),
      { CARGO: this.cargo },
    );
    const annotations = selection.annotations(unit);
    const run = new ScriptRun(call, { pkg, program, folder, env, linked, annotations, isLocal: this.isLocal(pkg) });
    this.scripts.set(tag, run);
    return run;
  }

  /** Declares one target of a unit, with all that it needs. */
  declare(call: BuiltinCall, { unit, target, type, request, dev, crate }: Declaration): BuildTargetObject {
    const { package: pkg } = unit;
    const { selection, build } = this;
    const { cfg = [], rest = [], ...keywords } = request;
    const isScript = target.kind === 'build-script';
    const isLocal = this.isLocal(pkg);
    const overlay = isScript ? NO_OVERLAY : this.overlay(call, unit);
    const system =
      isScript || selection.runsScript(unit) ? [] : systemDependencies(call, unit, selection.platforms[unit.side]);
    const { dependencies, renames } = this.uses(call, this.edgesFor(unit, target, dev));
    const script = isScript ? undefined : this.script(call, unit);
    const annotations = isScript ? [] : selection.annotations(unit);

    const side = isScript ? 'build' : unit.side;
    const overrides = build.options.readOverrides(request.override_options ?? new Map(), call.scope.place.id, side);
    const option = (name: string): ReturnType<typeof call.scope.option> =>
      overrides[name] ?? call.scope.option(name, side);
    const profile = chooseProfile(
      selection.workspace,
      { ...this.likeHost(unit, isScript), ...(isScript && { side }) },
      option,
      selection.choices.profile,
    );
    const isForC = request.rust_abi === 'c';
    const isProduct = (type === 'executable' || isForC) && !isScript;
    const linkage: Linkage =
      crate?.harness || (dev && target.kind !== 'example') ? 'harness' : isProduct ? 'product' : 'library';
    const root = rest.some((source) => source instanceof StructuredSources)
      ? []
      : [new FileObject(this.rootOf(pkg, target), false)];
    return declareCrate(call, type, {
      ...keywords,
      rest: [...root, ...rest],
      native: side === 'build' && (build.isCross || pkg.isProcMacro),
      dependencies: [
        ...dependencies,
        ...system,
        ...overlay.dependencies,
        ...annotations.flatMap((each) => each.dependencies),
        ...(request.dependencies ?? []),
      ],
      rust_dependency_map: new Map([...renames, ...(request.rust_dependency_map ?? [])]),
      rust_args: [
        ...this.argumentsOf(unit),
        ...selection.workspace.rustFlags(selection.platforms[side]),
        ...(isLocal ? warningArguments(option) : []),
        ...(pkg.isProcMacro && type === 'executable' && target.kind === 'lib' ? ['--extern', 'proc_macro'] : []),
        ...overlay.args,
        ...annotations.flatMap((each) => each.rust_args),
        ...cfg.flatMap((name) => ['--cfg', name]),
        ...(request.rust_args ?? []),
      ],
      crate: {
        ...(type === 'executable' && { name: target.crateName }),
        edition: target.edition,
        profileArgs: profileArguments(profile, linkage),
        capLints: isLocal ? undefined : 'allow',
        incremental: profile.incremental && isLocal && !isScript,
        late: script?.settingsFor(target, isForC),
        ...crate,
        env: mergeVariables(
          selection.workspace.environment,
          targetEnvironment(pkg, target, selection.roots.includes(pkg)),
          { CARGO: this.cargo },
          script && { OUT_DIR: script.outDir },
          crate?.env,
          ...annotations.map((each) => Object.fromEntries(each.rust_env)),
        ),
      },
    });
  }

  /** Ninja would fold a `..` that follows a linked package's folder, as in `include_str!("../../data")`. */
  private rootOf({ origin, dir }: Package, { path }: CrateTarget): string {
    return origin === 'path' && isWithin(dir, path) ? this.build.host.realPath(dir) + path.slice(dir.length) : path;
  }

  private edgesFor(unit: Unit, target: CrateTarget, dev = false): Pick<Edge, 'externName' | 'unit'>[] {
    if (target.kind === 'build-script') return this.edgesOf(unit, 'build');
    const { library } = unit.package;
    const isLinkable = library?.crateTypes.some((type) => type !== 'cdylib' && type !== 'staticlib');
    const own = library && isLinkable && target.kind !== 'lib' ? [{ externName: library.crateName, unit }] : [];
    return [...this.edgesOf(unit, 'normal'), ...(dev ? this.edgesOf(unit, 'dev') : []), ...own];
  }

  private overlay(call: BuiltinCall, unit: Unit): Overlay {
    const tag = this.tagOf(unit);
    const overlay = this.overlays.get(tag) ?? overlayOf(call, unit, tag);
    this.overlays.set(tag, overlay);
    return overlay;
  }

  /** A unit that serves both sides is built as the host wants it. */
  private likeHost(unit: Unit, isScript = false): Unit {
    if (!this.sharesSides || unit.side === 'host' || isScript) return unit;
    return this.selection.graph().units.find(({ side, hash }) => side === 'host' && hash === unit.hash) ?? unit;
  }

  private profileOf({ scope }: BuiltinCall, unit: Unit): ChosenProfile {
    const { workspace, choices } = this.selection;
    return chooseProfile(workspace, this.likeHost(unit), (name) => scope.option(name, unit.side), choices.profile);
  }

  private wrap({ span }: BuiltinCall, { package: pkg, features }: Unit, library: BuildTargetObject): DependencyObject {
    const fields = {
      version: pkg.version,
      linkWith: library.outputs.slice(0, 1),
      variables: { features: features.join(',') },
    };
    return new DependencyObject(this.build.graph.addDependency(fields, span));
  }
}
