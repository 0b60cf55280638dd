import type { BuildTarget } from './build-target.js';
import type { Target } from './graph.js';
import type { OutputInput, PathInput, SourceInput, TargetId } from './inputs.js';

export type CrateType = 'bin' | 'rlib' | 'dylib' | 'staticlib' | 'cdylib' | 'proc-macro';

/** Files that an earlier step, such as a build script, writes, and that are read only when the crate is built. */
export interface LateSettings {
  /** Arguments for this crate's `rustc`, one a line. */
  readonly args?: OutputInput;
  /** Variables for this crate's `rustc`, one `NAME=value` a line. */
  readonly env?: OutputInput;
  /** Arguments for the `rustc` of every crate that uses this one, directly or not, one a line: `-Lnative=…`. */
  readonly usersArgs?: OutputInput;
  /** A response file, in GCC's syntax, for every C or C++ link that takes this crate in through a `staticlib`. */
  readonly nativeLinkArgs?: OutputInput;
}

/** What is settled about a crate by whoever declares it, and has no keyword in build files. */
export interface CrateSettings {
  /** Variables for `rustc` and `rustdoc`. */
  readonly env?: Readonly<Record<string, string>>;
  /** Sets this build of a crate apart from others of the same name, in its symbols and in a library's file name. */
  readonly metadata?: string;
  /** Stands in for `rust_std`, with no check that the compiler has it. */
  readonly edition?: string;
  /** Stands in for what the options say of optimization, debug information, assertions, warnings and LTO. */
  readonly profileArgs?: readonly string[];
  /** The highest level that a lint may have. Clippy passes over such a crate. */
  readonly capLints?: 'allow' | 'warn';
  /** It is built with `--test`, as a program that runs its tests. */
  readonly harness?: boolean;
  readonly incremental?: boolean;
  readonly late?: LateSettings;
  /** What must be built first. A change in one compiles the crate again. */
  readonly depends?: readonly PathInput[];
}

/** The Rust part of a build target. */
export interface Crate extends CrateSettings {
  /** As `--crate-name` gives it. */
  readonly name: string;
  readonly type: CrateType;
  /** It loads the standard library at run time, as it must once a `dylib` is involved. */
  readonly dynamicStd?: boolean;
  /** The source that has the root module. Of several files, it is the first that ends in `.rs`. */
  readonly root: SourceInput;
  /** Sources that are copied into one tree first, by folder. The root is among those of the folder `''`. */
  readonly layout?: readonly { readonly folder: string; readonly sources: readonly SourceInput[] }[];
  /** The names that it knows other crates by. A key is a target's id, a target's name or a crate's name. */
  readonly renames: Readonly<Record<string, string>>;
  /** The target's output is not the crate, but a script that runs `rustdoc` on the sources of another target. */
  readonly rustdoc?: { readonly of: TargetId; readonly test: boolean };
}

export type CrateTarget = BuildTarget & { readonly crate: Crate };

export function isCrateTarget(target: Target): target is CrateTarget {
  return 'crate' in target && target.crate !== undefined;
}

/** Whether it is a library that only `rustc` can use. */
export function hasRustAbi(target: Target): boolean {
  return (
    isCrateTarget(target) && target.kind !== 'executable' && ['rlib', 'dylib', 'proc-macro'].includes(target.crate.type)
  );
}
