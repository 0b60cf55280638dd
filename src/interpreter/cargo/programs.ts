// The binaries, examples, tests and benchmarks of a package.

import { dirname, join } from 'node:path';
import { missingFeatures, packageEnvironment, type CrateTarget, type Unit } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { isCrateTarget, type CrateTarget as CrateNode } from '../../graph/crate.js';
import type { Args, ArgsOf } from '../../values/signature.js';
import type { BuiltinCall } from '../call.js';
import { EnvironmentObject } from '../commands/environment.js';
import { declareRustdoc } from '../targets/declare-crate.js';
import type { BuildTargetObject } from '../targets/objects.js';
import { toChanges } from './build-script.js';
import type { Additions, CrateBuilder } from './builder.js';
import { libraryOf } from './names.js';
import type { DOCTEST, RUN_KEYWORDS } from './package-signatures.js';

type RunArgs = ArgsOf<typeof RUN_KEYWORDS> & { readonly is_parallel?: boolean };

export function targetsOf({ package: pkg }: Unit, kind: CrateTarget['kind']): CrateTarget[] {
  return pkg.programs().filter((target) => target.kind === kind);
}

function assertFeatures(unit: Unit, target: CrateTarget): void {
  const missing = missingFeatures(unit, target);
  if (missing.length === 0) return;
  throw new BuildError(`'${target.name}' requires the feature '${missing.join("', '")}'`, {
    value: target.name,
    notes: ["add it to workspace()'s features"],
  });
}

function targetsNamed(unit: Unit, targets: readonly CrateTarget[], name: string, what: string): CrateTarget[] {
  const named = targets.filter((target) => target.name === name);
  if (named.length > 0) return named;
  const notes = didYouMean(
    name,
    targets.map((target) => target.name),
  );
  throw new BuildError(`the package '${unit.package.name}' has no ${what} '${name}'`, { value: name, notes });
}

/** Those that are named, or else each that has the features it requires. */
export function chooseTargets(
  unit: Unit,
  targets: readonly CrateTarget[],
  names: readonly string[],
  what: string,
): CrateTarget[] {
  if (names.length === 0) return targets.filter((target) => missingFeatures(unit, target).length === 0);
  const chosen = [...new Set(names)].flatMap((name) => targetsNamed(unit, targets, name, what));
  for (const target of chosen) assertFeatures(unit, target);
  return chosen;
}

export function soleBinary(unit: Unit, name: string | undefined): CrateTarget {
  const all = targetsOf(unit, 'bin');
  const [first, second] = name === undefined ? all : targetsNamed(unit, all, name, 'binary');
  if (first && !second) return first;
  throw new BuildError(`the package '${unit.package.name}' has ${first ? 'several binaries' : 'no binary'}`, {
    notes: first ? [`name one of ${all.map((target) => target.name).join(', ')}`] : [],
  });
}

export function declareBinary(
  call: BuiltinCall,
  builder: CrateBuilder,
  unit: Unit,
  target: CrateTarget,
  given: Additions,
): BuildTargetObject {
  assertFeatures(unit, target);
  builder.remember(target, given);
  const request = { ...given, name: target.name };
  return builder.adoptProgram(unit, target, builder.declare(call, { unit, target, type: 'executable', request }));
}

export function declareExample(
  call: BuiltinCall,
  builder: CrateBuilder,
  unit: Unit,
  target: CrateTarget,
  given: Additions,
): BuildTargetObject {
  const [crateType = 'bin'] = target.crateTypes;
  const isForC = crateType === 'cdylib' || crateType === 'staticlib';
  const isProgram = crateType === 'bin';
  const request = {
    ...given,
    name: isProgram ? target.name : target.crateName,
    rust_abi: isForC ? ('c' as const) : undefined,
  };
  const type = isProgram ? 'executable' : crateType.endsWith('dylib') ? 'shared_library' : 'static_library';
  const crate = given.build_subdir ? {} : { outputDir: join(call.scope.buildDir, 'examples') };
  return builder.declare(call, { unit, target, type, request, dev: true, crate });
}

function merged(first: Additions | undefined, second: Additions): Additions {
  const result: Record<string, unknown> = { ...second };
  for (const [key, value] of Object.entries<unknown>(first ?? {})) {
    const later = result[key];
    if (Array.isArray(value) && Array.isArray(later)) result[key] = [...value, ...later];
    else if (value instanceof Map && later instanceof Map) result[key] = new Map([...value, ...later]);
    else result[key] ??= value;
  }
  return result;
}

interface Run {
  readonly kind: 'test' | 'benchmark';
  readonly name: string;
  readonly program: BuildTargetObject;
  readonly protocol: 'rust' | 'exitcode';
  readonly variables: Readonly<Record<string, string>>;
}

/** Parts the keywords about running a program from those about building it. */
function splitRunArgs<T extends RunArgs>(given: T): [RunArgs, Omit<T, keyof RunArgs>] {
  const { args, depends, env, priority, suite, timeout, verbose, workdir, is_parallel, ...others } = given;
  return [{ args, depends, env, priority, suite, timeout, verbose, workdir, is_parallel }, others];
}

function addRun(
  call: BuiltinCall,
  { selection, cargo }: CrateBuilder,
  { package: pkg }: Unit,
  { kind, name, program, protocol, variables }: Run,
  given: RunArgs,
): void {
  const [run] = splitRunArgs(given);
  const usual = { ...selection.workspace.environment, ...packageEnvironment(pkg), CARGO: cargo };
  call.project.invoke(kind, [name, program], {
    ...run,
    protocol,
    workdir: given.workdir ?? pkg.dir,
    suite: [pkg.name, ...given.suite],
    env: new EnvironmentObject([...toChanges({ ...usual, ...variables }), ...given.env]),
  });
}

/** Declares what `cargo test` or `cargo bench` would run. */
export function declareRuns(
  call: BuiltinCall,
  builder: CrateBuilder,
  plain: Unit,
  kind: Run['kind'],
  keywords: Omit<Additions, 'rest'> & RunArgs & { readonly rest: readonly string[] },
): Map<string, BuildTargetObject> {
  const [run, { rest: names, ...given }] = splitRunArgs(keywords);
  const unit = builder.selection.forTests(plain);
  const { package: pkg } = unit;
  const isTest = kind === 'test';
  const all = [...(pkg.library ? [pkg.library] : []), ...pkg.programs()];
  const usual = all.filter((target) => (isTest ? target.test : target.kind === 'bench' && target.bench));
  const targets = chooseTargets(unit, names.length > 0 ? all : usual, names, kind);
  const isIntegration = (target: CrateTarget): boolean => target.kind === 'test' || target.kind === 'bench';
  const binaries = (targets.some(isIntegration) ? chooseTargets(unit, targetsOf(unit, 'bin'), [], 'binary') : []).map(
    (target) => [target.name, builder.program(call, unit, target)] as const,
  );
  const paths = binaries.map(([name, { node }]) => [`CARGO_BIN_EXE_${name}`, node.outputs[0] ?? ''] as const);
  const scratch = join(builder.folderOf(unit), 'tmp');
  if (targets.some(isIntegration)) call.build.host.makeDirectory(scratch);
  // Tests look for the package's binaries in the folder above their own.
  const outputDir = join(paths[0] ? dirname(paths[0][1]) : builder.folderOf(unit), 'deps');
  const outDir = builder.script(call, unit)?.outDir;

  const programs = new Map<string, BuildTargetObject>();
  for (const target of targets) {
    const name = programs.has(target.name) ? `${target.name}-${target.kind}` : target.name;
    const tag = builder.tagOf(unit, kind, target.kind, target.name, ...run.suite);
    const variables = isIntegration(target) ? { ...Object.fromEntries(paths), CARGO_TARGET_TMPDIR: scratch } : {};
    const additions = merged(builder.additionsOf(target), given);
    const program = builder.declare(call, {
      ...{ unit, target, type: 'executable', dev: true },
      request: {
        ...additions,
        name: `${target.crateName}-${tag}`,
        cfg: [...(target.harness ? [] : ['test']), ...(additions.cfg ?? [])],
        build_by_default: call.keywords.has('build_by_default') && given.build_by_default,
      },
      crate: { harness: target.harness, env: variables, ...(!given.build_subdir && { outputDir }) },
    });
    programs.set(name, program);
    addRun(
      call,
      builder,
      unit,
      {
        kind,
        name,
        program,
        protocol: target.harness && isTest ? 'rust' : 'exitcode',
        variables: { ...variables, ...(outDir && { OUT_DIR: outDir }) },
      },
      {
        ...run,
        args: isTest ? run.args : ['--bench', ...run.args],
        depends: [...run.depends, ...(isIntegration(target) ? binaries.map(([, binary]) => binary) : [])],
      },
    );
  }
  return programs;
}

/** The target that builds a unit's library. A library that stands in for it may have no Rust source. */
export function libraryNode(call: BuiltinCall, builder: CrateBuilder, unit: Unit): CrateNode | undefined {
  const { linkWith } = builder.library(call, unit).node;
  return linkWith.map(({ target }) => call.build.graph.target(target)).find(isCrateTarget);
}

export function declareDoctest(
  call: BuiltinCall,
  builder: CrateBuilder,
  plain: Unit,
  given: Args<typeof DOCTEST>,
): void {
  const unit = builder.selection.forTests(plain);
  const { package: pkg } = unit;
  const target = libraryOf(pkg);
  if (!target.doctest) return;
  const base = libraryNode(call, builder, unit);
  if (!base) throw new BuildError(`what stands for the library of '${pkg.name}' is not a Rust target`);
  const { dependencies, renames } = builder.uses(call, builder.edgesOf(unit, 'dev'));
  const program = declareRustdoc(call, base, {
    name: `doctest-${builder.tagOf(unit, ...given.suite)}`,
    test: true,
    outputDir: builder.folderOf(unit),
    dependencies: [...dependencies, ...given.dependencies],
    link_with: given.link_with,
    link_whole: given.link_whole,
    rust_dependency_map: new Map([...renames, [base.id, target.crateName]]),
    rust_args: [...given.cfg.flatMap((name) => ['--cfg', name]), ...given.rust_args],
  });
  const args = [`--test-run-directory=${given.workdir ?? pkg.dir}`, ...given.args.map((word) => `--test-args=${word}`)];
  const run = { kind: 'test', name: `${target.name}-doc`, program, protocol: 'rust', variables: {} } as const;
  addRun(call, builder, unit, run, { ...given, args, suite: ['doc', ...given.suite] });
}
