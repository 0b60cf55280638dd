import type { Span } from '../diagnostics/diagnostic.js';
import type { Cfg } from './cfg.js';
import type { FileMemo } from './file-memo.js';
import type { LockFile } from './lock-file.js';

/** The machine that a crate is compiled for, in Meson's words. Cargo calls these the target and the host. */
export type Side = 'host' | 'build';
export type DependencyKind = 'normal' | 'build' | 'dev';
export type TomlData = Readonly<Record<string, unknown>>;

export interface CrateTarget {
  readonly kind: 'lib' | 'bin' | 'test' | 'bench' | 'example' | 'build-script';
  readonly name: string;
  /** The name with underscores for dashes. */
  readonly crateName: string;
  /** The crate's root file, absolute. */
  readonly path: string;
  /** As rustc spells them: `lib`, `rlib`, `dylib`, `cdylib`, `staticlib`, `proc-macro` or `bin`. */
  readonly crateTypes: readonly string[];
  readonly edition: string;
  readonly requiredFeatures: readonly string[];
  readonly test: boolean;
  readonly doctest: boolean;
  readonly bench: boolean;
  readonly doc: boolean;
  readonly harness: boolean;
}

/** A line of a dependency table, with what it inherits from the workspace. */
export interface Dependency {
  /** Its key in the manifest, by which features name it. */
  readonly name: string;
  readonly packageName: string;
  readonly renamed: boolean;
  readonly kind: DependencyKind;
  /** A triple or a `cfg(…)`. */
  readonly platform?: string;
  readonly requirement?: string;
  /** Absolute. */
  readonly path?: string;
  /** `reference` is `branch=NAME`, `tag=NAME`, `rev=NAME` or empty. */
  readonly git?: { readonly url: string; readonly reference: string };
  readonly optional: boolean;
  readonly defaultFeatures: boolean;
  readonly features: readonly string[];
  readonly span: () => Span;
}

/** What a `Cargo.toml` says of its package, after inheritance and target discovery. */
export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly dir: string;
  readonly manifestPath: string;
  readonly edition: string;
  readonly links?: string;
  readonly authors: readonly string[];
  readonly description?: string;
  readonly homepage?: string;
  readonly repository?: string;
  readonly license?: string;
  readonly licenseFile?: string;
  readonly readme?: string;
  readonly rustVersion?: string;
  /** `[package.metadata]`. */
  readonly metadata: TomlData;
  /** Every feature, with those that optional dependencies imply. */
  readonly features: ReadonlyMap<string, readonly string[]>;
  readonly dependencies: readonly Dependency[];
  readonly library?: CrateTarget;
  readonly isProcMacro: boolean;
  readonly buildScript?: CrateTarget;
  /** The binaries, tests, benchmarks and examples. They are discovered when first asked for. */
  readonly programs: () => readonly CrateTarget[];
  /** The binaries alone, which spares looking for the others. */
  readonly binaries: () => readonly CrateTarget[];
  /** `[lints]` as rustc arguments, in order of priority. A downloaded crate has none. */
  readonly lintArguments: readonly string[];
}

export interface Package extends Manifest {
  /** Unique in a workspace. */
  readonly id: string;
  /** The version's compatible part: `1`, `0.4` or `0`. */
  readonly api: string;
  /** Where its files are. Only `path` packages are the user's own; the lints of the others are to be capped. */
  readonly origin: 'path' | 'registry' | 'git' | 'vendored' | 'supplied';
  /** The lock file's `source`. */
  readonly source?: string;
}

export interface Edge {
  readonly kind: DependencyKind;
  /** The key in the manifest. */
  readonly name: string;
  /** The name for `--extern`. */
  readonly externName: string;
  /** Its package may have no library, only binaries. */
  readonly unit: Unit;
}

/** A package as it is compiled for one machine. A procedural macro is always on the build side. */
export interface Unit {
  readonly package: Package;
  readonly side: Side;
  /** Sorted. */
  readonly features: readonly string[];
  /** Those that are active on this platform with these features. Only roots have `dev` edges, which may lead back. */
  readonly dependencies: readonly Edge[];
  /**
   * Covers the package, its features and the same of its normal and build dependencies, but not the side. Units of one
   * side and hash compile alike, even if they come from different resolutions. It suits `-C metadata`.
   */
  readonly hash: string;
}

export interface UnitGraph {
  /** One for each root that was asked for, in that order. */
  readonly roots: readonly Unit[];
  /** Each comes after its normal and build dependencies. */
  readonly units: readonly Unit[];
}

export interface Platform {
  readonly triple: string;
  /** From `parseCfgOutput` of `rustc --print cfg`. */
  readonly cfg: Cfg;
}

export interface ResolveRequest {
  readonly platforms: Readonly<Record<Side, Platform>>;
  /** The default members, if not given. Any package of an earlier resolution will do, as when its binary is a tool. */
  readonly roots?: readonly Package[];
  /** The side of the roots: `host`, if not given. */
  readonly side?: Side;
  /** As for `cargo --features`: `name`, `member/name` or `dependency/name`. */
  readonly features?: readonly string[];
  readonly defaultFeatures?: boolean;
  /** Follows all or some dev-dependencies of the roots, as `cargo test` does. They can add features to other units. */
  readonly dev?: boolean | readonly string[];
  /** Whether something else stands in for a package's build script, whose dependencies are then left out. */
  readonly replacesBuildScript?: (pkg: Package) => boolean;
  /** Features to turn on in a package wherever it is used. */
  readonly extraFeatures?: (pkg: Package) => readonly string[];
}

export interface CrateRequest {
  readonly name: string;
  /** Of the locked version, or else of the lowest that the requirement allows. Absent if neither is known. */
  readonly api?: string;
  /** Absent when no lock file pins the crate. */
  readonly version?: string;
  readonly source?: string;
}

export interface WorkspaceOptions {
  /** The command that runs Cargo, asked for only when it has to run. The default looks in `CARGO` and on the path. */
  readonly cargo?: () => readonly string[] | undefined;
  /** `false` forbids the network, as `--wrap-mode=nodownload` does. Cargo's own offline settings are honoured too. */
  readonly download?: boolean;
  /** Asked first for each crate that is no path dependency. Gives a folder that holds it, maybe as a member. */
  readonly supply?: (request: CrateRequest) => string | undefined;
  /** Told of each manifest, lock file, configuration file and vendored file whose change calls for another setup. */
  readonly onRead?: (path: string) => void;
  /** What has been read ahead of time. */
  readonly memo?: FileMemo;
  /** Told of slow steps, such as a download. */
  readonly onStatus?: (text: string) => void;
  /** Takes the folder for a workspace of its own, without looking for one further up. */
  readonly standalone?: boolean;
  /** The lock file, if it is not the `Cargo.lock` beside the root manifest. */
  readonly lockPath?: string;
  /** Where the search for `.cargo/config.toml` starts and Cargo runs, if not in the workspace's folder. */
  readonly configDir?: string;
  /**
   * Where Cargo runs to pin crates, and with which arguments, if the usual place would show it only vendored ones. It may
   * write in the folder that it is given.
   */
  readonly pinning?: (scratchDir: string) => { readonly cwd: string; readonly args: readonly string[] } | undefined;
  /** What to do about a stale lock file, if it is not to run Cargo. */
  readonly staleAdvice?: string;
}

export interface Profile {
  /** `0` to `3`, `s` or `z`. */
  readonly optLevel: string;
  /** The value for `-C debuginfo`: `0`, `1`, `2`, `line-tables-only` or `line-directives-only`. */
  readonly debug: string;
  readonly debugAssertions: boolean;
  readonly overflowChecks: boolean;
  /** `false` is rustc's default, which is thin LTO within a crate. */
  readonly lto: false | 'off' | 'thin' | 'fat';
  readonly panic: 'unwind' | 'abort';
  readonly incremental: boolean;
  readonly rpath: boolean;
  readonly codegenUnits?: number;
  readonly strip?: 'none' | 'debuginfo' | 'symbols';
  readonly splitDebuginfo?: string;
}

export interface Workspace {
  readonly dir: string;
  /** The root `Cargo.toml`, as it is written. */
  readonly manifest: TomlData;
  readonly resolver: 1 | 2 | 3;
  readonly lock?: LockFile;
  /** The package of the root manifest. A virtual workspace has none. */
  readonly root?: Package;
  /** With those that globs match, and the path dependencies inside the folder. */
  readonly members: readonly Package[];
  /** Those that `workspace.members` names without a glob, and the root. */
  readonly listedMembers: readonly Package[];
  /** What `cargo build` builds here. */
  readonly defaultMembers: readonly Package[];
  /** `[env]` of Cargo's configuration, for rustc and build scripts. */
  readonly environment: Readonly<Record<string, string>>;
  /** The `rustflags` of Cargo's configuration files. */
  rustFlags(platform: Platform): string[];
  /** Throws if the lock file is stale for any member. It reads no crate. `resolve` checks only what it needs. */
  checkLock(): void;
  resolve(request: ResolveRequest): UnitGraph;
  /** A profile such as `dev` or `release` for one unit, with Cargo's defaults, `build-override` and `package.NAME`. */
  profile(name: string, unit: Unit): Profile;
  /** The part of that which the user wrote. */
  profileSettings(name: string, unit: Unit): Partial<Profile>;
  /** Whether a profile inherits, in the end, from `release`. */
  isReleaseProfile(name: string): boolean;
}

/** One crate of a project that has no `Cargo.toml`. */
export interface CrateSpec {
  readonly version?: string;
  readonly package?: string;
  readonly features?: readonly string[];
  readonly defaultFeatures?: boolean;
  /** Absolute. */
  readonly path?: string;
  readonly git?: string;
  readonly branch?: string;
  readonly tag?: string;
  readonly rev?: string;
  readonly registry?: string;
}
