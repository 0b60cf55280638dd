// How modules declare crates.

import { join } from 'node:path';
import type { Crate, CrateTarget } from '../../graph/crate.js';
import { withNestedDependencies } from '../../graph/lookup.js';
import { isRustSource, languageOfSource } from '../../toolchain/languages.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import type { Call } from '../module.js';
import { completeCrate, crateNameOf } from './crate.js';
import { declareOfType, type TargetType } from './functions.js';
import { TARGET_KEYWORDS, type TargetArgs } from './keywords.js';
import { toLibraryInputs, toWholeLibrary } from './libraries.js';
import { checkLinks, linkedLanguages, uniqueLibraries } from './linking.js';
import { BuildTargetObject } from './objects.js';
import { languagesOf, pathsOf, uniqueSources } from './sources.js';

/** A target's keywords as a signature gives them, and under `crate` what they cannot say. */
export type CrateRequest = Partial<TargetArgs> & Pick<TargetArgs, 'name'>;

/** A second build of a crate's sources, and what it has on top of the first. */
export interface DerivedRequest extends Partial<Pick<TargetArgs, 'dependencies' | 'link_with' | 'link_whole'>> {
  readonly name: string;
  readonly rust_args?: readonly string[];
  /** More names for the crates that it uses. */
  readonly rust_dependency_map?: ReadonlyMap<string, string>;
  /** An absolute folder. The default is the current build folder. */
  readonly outputDir?: string;
}

const DEFAULTS = Object.fromEntries(
  Object.entries(TARGET_KEYWORDS).map(([name, { traits }]) => [name, traits.fallback]),
) as Omit<TargetArgs, 'name' | 'rest'>;

/**
 * Declares a Rust target as `build_target()` would, but with no regard to the project's `meson_version`. It adds the
 * language if need be. A source that is given as a `FileObject` may lie anywhere.
 */
export function declareCrate(moduleCall: Call, type: TargetType, request: CrateRequest): BuildTargetObject {
  const call = asBuiltinCall(moduleCall);
  const machine = call.scope.machineFor(request.native ?? false);
  call.build.toolchains.require('rust', machine);
  call.scope.languages[machine].add('rust');
  const given = Object.entries<unknown>(request).filter(([, value]) => value !== undefined);
  // The many defaults are inherited, as copying them for each crate takes longer than the rest of this.
  const args = Object.assign(Object.create(DEFAULTS) as TargetArgs, { rest: [] }, Object.fromEntries(given));
  return declareOfType(call, type, args);
}

function derive(call: BuiltinCall, base: CrateTarget, request: DerivedRequest, crate: Crate): BuildTargetObject {
  const { scope, build } = call;
  const { graph } = build;
  const { name, outputDir = scope.buildDir, link_with = [], link_whole = [], rust_args = [] } = request;
  const added = withNestedDependencies(
    graph,
    (request.dependencies ?? []).map(({ node }) => node.id),
  ).filter(({ id, found }) => found && !base.dependencies.includes(id));
  const linkWith = [...base.linkWith, ...toLibraryInputs(link_with), ...added.flatMap((each) => each.linkWith)];
  const whole = [...toLibraryInputs(link_whole), ...added.flatMap((each) => each.linkWhole)];
  const linkWhole = [...base.linkWhole, ...whole.map((library) => toWholeLibrary(graph, library))];
  const objects = [...base.objects, ...added.flatMap((each) => each.objects)];
  const sources = added.flatMap((each) => each.sources);
  const languages = [...new Set([...base.languages, ...languagesOf(call, sources, base.machine)])];
  const output = join(outputDir, crate.rustdoc ? `${name}.rustdoc` : name);
  const target: CrateTarget = {
    ...base,
    id: graph.targetId(outputDir, name, crate.rustdoc ? 'doc' : 'exe'),
    span: call.span,
    kind: 'executable',
    name,
    privateDir: `${output}.p`,
    outputs: [output],
    buildByDefault: base.buildByDefault && !crate.rustdoc,
    crate: { ...crate, renames: { ...crate.renames, ...Object.fromEntries(request.rust_dependency_map ?? []) } },
    sources: uniqueSources([...base.sources, ...sources]),
    objects,
    languages,
    languageArgs: { ...base.languageArgs, rust: [...(base.languageArgs.rust ?? []), ...rust_args] },
    includeDirectories: [...base.includeDirectories, ...added.flatMap((each) => each.includeDirectories)],
    dependencies: [...base.dependencies, ...added.map(({ id }) => id)],
    linkWith: uniqueLibraries(linkWith),
    linkWhole: uniqueLibraries(linkWhole),
    linkedLanguages: linkedLanguages(
      call,
      [...base.linkedLanguages, ...languages],
      [...linkWith, ...linkWhole, ...objects],
    ),
    soname: undefined,
    aliases: [],
    installDir: undefined,
    installRpath: '',
    sharedOnly: false,
    twin: undefined,
  };
  checkLinks(call, target);
  return new BuildTargetObject(graph.addTarget(completeCrate(call, target)));
}

/** Declares the program that runs the `#[test]` functions of a crate. */
export function declareHarness(call: Call, base: CrateTarget, request: DerivedRequest): BuildTargetObject {
  const { crate } = base;
  const name = crate.metadata === undefined ? crateNameOf(request.name, 'bin') : crate.name;
  const type = crate.type === 'proc-macro' ? crate.type : 'bin';
  return derive(asBuiltinCall(call), base, request, { ...crate, name, type, harness: true });
}

/**
 * Declares a script that runs `rustdoc` on a crate's sources, in the build folder, with the crate's arguments and
 * variables, then `rust_args`, and then the script's own arguments. With `test`, it runs the examples in the comments.
 * The script is made again whenever the crate is. Run it as a test, or as `['sh', script, …]` in a custom target.
 */
export function declareRustdoc(
  call: Call,
  base: CrateTarget,
  request: DerivedRequest & { readonly test: boolean },
): BuildTargetObject {
  const rustdoc = { of: base.id, test: request.test };
  const link_with = [...(request.link_with ?? []), ...(request.test ? [new BuildTargetObject(base)] : [])];
  const builtin = asBuiltinCall(call);
  // The code in other languages comes with the crate itself.
  const isCompiled = (path: string): boolean => !isRustSource(path) && languageOfSource(path) !== undefined;
  const rustOnly: CrateTarget = {
    ...base,
    sources: base.sources.filter((source) => !pathsOf(builtin, source).some(isCompiled)),
    objects: [],
    linkWith: [...base.linkWith, ...base.linkWhole],
    linkWhole: [],
  };
  return derive(builtin, rustOnly, { ...request, link_with }, { ...base.crate, rustdoc });
}
