import { basename } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { BuildTargetKind } from '../../graph/build-target.js';
import { isCrateTarget, type Crate, type CrateSettings, type CrateTarget, type CrateType } from '../../graph/crate.js';
import type { SourceInput } from '../../graph/inputs.js';
import type { OptionValue } from '../../graph/project.js';
import { isNightly } from '../../toolchain/rust/detection.js';
import type { BuiltinCall } from '../call.js';
import type { TargetArgs } from './keywords.js';
import type { StructuredSources } from './objects.js';
import { findRoot, readStructure } from './structured-sources.js';

/** What a module may say of a crate, beyond the keywords of build files. */
export interface CrateOptions extends CrateSettings {
  /** The default comes from the target's name. */
  readonly name?: string;
  /** An absolute folder to build in, in place of the current one and `build_subdir`. */
  readonly outputDir?: string;
}

/** For each kind of target: the crate type with Rust's ABI, the one with C's, and any other. */
const CRATE_TYPES: Readonly<Record<BuildTargetKind, readonly [CrateType, ...CrateType[]]>> = {
  executable: ['bin'],
  static_library: ['rlib', 'staticlib'],
  shared_library: ['dylib', 'cdylib', 'proc-macro'],
  shared_module: ['dylib', 'cdylib', 'proc-macro'],
};

function crateTypeOf(kind: BuildTargetKind, { rust_abi, rust_crate_type }: TargetArgs): CrateType {
  const allowed = CRATE_TYPES[kind];
  const [ofRust, ofC = ofRust] = allowed;
  if (rust_crate_type === undefined) return rust_abi === 'c' ? ofC : ofRust;
  const argument = 'rust_crate_type';
  if (rust_abi !== undefined) throw new BuildError("'rust_crate_type' cannot go with 'rust_abi'", { argument });
  const type = rust_crate_type === 'lib' && kind !== 'executable' ? ofRust : rust_crate_type;
  const found = allowed.find((candidate) => candidate === type);
  if (found !== undefined) return found;
  throw new BuildError(`this ${kind.replace('_', ' ')} cannot have the crate type '${type}'`, {
    argument,
    notes: [`it may be ${allowed.join(', ')}`],
  });
}

export function crateNameOf(targetName: string, type: CrateType): string {
  const name = basename(targetName).replace(/\+.*/, '');
  // Other crates find a library by its file's name, which is made from the target's.
  if (['rlib', 'dylib', 'proc-macro'].includes(type) && /[- .]/.test(targetName)) {
    throw new BuildError(`the name of the Rust library '${targetName}' has a space, a dot or a dash`, {
      argument: 0,
      notes: ["write '_' in its place, or give it rust_abi: 'c'"],
    });
  }
  return name.replace(/[- .]/g, '_');
}

/** The Rust part of a target; `undefined` when it has no Rust source. */
export function readCrate(
  call: BuiltinCall,
  kind: BuildTargetKind,
  args: TargetArgs,
  sources: readonly SourceInput[],
  structures: readonly StructuredSources[],
): Crate | undefined {
  const plainRoot =
    findRoot(
      call,
      sources.filter((source) => source.kind === 'file'),
    ) ?? findRoot(call, sources);
  if (plainRoot && structures.length > 0) {
    throw new BuildError("a target with structured sources cannot have other '.rs' sources", {
      notes: ['put them all in structured_sources()'],
    });
  }
  const start = structures.length > 0 ? readStructure(call, structures) : plainRoot && { root: plainRoot };
  if (!start) return undefined;
  if (args.link_language !== undefined && args.link_language !== 'rust')
    throw new BuildError('only rustc can link a target that has Rust sources', { argument: 'link_language' });
  const type = crateTypeOf(kind, args);
  const { name = crateNameOf(args.name, type), outputDir, ...settings } = args.crate ?? {};
  const env = args.rust_env.size > 0 ? { ...settings.env, ...Object.fromEntries(args.rust_env) } : (settings.env ?? {});
  return Object.assign(settings, start, { env, name, type, renames: Object.fromEntries(args.rust_dependency_map) });
}

/** Settles what follows from a Rust target's libraries and options, and finds the tools that it needs. */
export function completeCrate(call: BuiltinCall, target: CrateTarget): CrateTarget {
  const { graph, toolchains, options } = call.build;
  const { crate, machine, kind } = target;
  const setting = (name: string): OptionValue | undefined =>
    target.overrideOptions[name] ?? options.value(name, target.project, machine);
  const compiler = toolchains.require('rust', machine);
  if (setting('rust_nightly') === 'enabled' && !isNightly(compiler))
    throw new BuildError(`rust_nightly is enabled, but rustc ${compiler.version} is not a nightly compiler`);
  if (crate.type === 'staticlib') toolchains.requireRustSystemLibraries(machine);
  const hasOtherCode = target.objects.length > 0 || target.linkedLanguages.some((language) => language !== 'rust');
  if (kind === 'static_library' && (hasOtherCode || target.sources.length > 1)) toolchains.requireArchiver(machine);

  const usesDylib = [...target.linkWith, ...target.linkWhole]
    .map((library) => graph.target(library.target))
    .some(
      (library) => isCrateTarget(library) && ['rlib', 'dylib'].includes(library.crate.type) && library.crate.dynamicStd,
    );
  const isAskedFor = kind !== 'static_library' && setting('rust_dynamic_std') === true;
  const dynamicStd = crate.type === 'dylib' || usesDylib || isAskedFor;
  const rpath = [target.buildRpath, dynamicStd ? compiler.rust?.libraryDir : ''];
  return { ...target, crate: { ...crate, dynamicStd }, buildRpath: rpath.filter(Boolean).join(':') };
}
