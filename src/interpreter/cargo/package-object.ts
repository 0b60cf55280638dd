import { packageEnvironment, type CrateTarget, type Edge, type Unit } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { typedKwargs, type Args } from '../../values/signature.js';
import { BuildObject, dictFrom, type Dict } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { DependencyObject } from '../dependencies/dependency-object.js';
import type { BuildTargetObject, StructuredSources } from '../targets/objects.js';
import type { Additions, CrateBuilder } from './builder.js';
import { declareLibrary, overrideLibrary } from './libraries.js';
import { chooseAbi, libraryOf } from './names.js';
import * as methods from './package-signatures.js';
import {
  chooseTargets,
  declareBinary,
  declareDoctest,
  declareExample,
  declareRuns,
  soleBinary,
  targetsOf,
} from './programs.js';
import { suppliedLibrary } from './providers.js';
import type { Resolved } from './selection.js';
import { systemDependencies } from './system-deps.js';

interface Named {
  readonly name: string | StructuredSources | undefined;
  readonly structure: StructuredSources | undefined;
}

/** The name and the sources may each be left out. */
function additionsOf({ name, structure, ...keywords }: Named & Omit<Additions, 'name'>): Additions {
  if (typeof name === 'object' && structure) throw new BuildError('the name must be a string', { argument: 0 });
  const sources = typeof name === 'object' ? name : structure;
  return { ...keywords, name: typeof name === 'string' ? name : undefined, rest: sources ? [sources] : [] };
}

/** The names that differ from a crate's own. A replacement, and each of two versions of a crate, goes by its target. */
export function dependencyMap(call: BuiltinCall, builder: CrateBuilder, edges: readonly Edge[]): Dict {
  const crateName = (edge: Edge): string => libraryOf(edge.unit.package).crateName;
  return new Map(
    edges.flatMap((edge): (readonly [string, string])[] => {
      const isReplaced = builder.selection.annotations(edge.unit).some((each) => each.replace_with);
      if (isReplaced || edges.some((other) => other.unit !== edge.unit && crateName(other) === crateName(edge))) {
        return [...builder.uses(call, [edge]).renames];
      }
      const names = new Set([crateName(edge), edge.unit.package.name.replaceAll('-', '_')]);
      return [...names].filter((name) => name !== edge.externName).map((name) => [name, edge.externName]);
    }),
  );
}

abstract class CrateObject extends BuildObject {
  protected readonly unit: Unit;

  constructor(
    protected readonly builder: CrateBuilder,
    private readonly resolved: Resolved,
  ) {
    super();
    this.unit = resolved.unit;
  }

  @typedKwargs(methods.NAME)
  name(): string {
    return this.unit.package.name;
  }

  @typedKwargs(methods.VERSION)
  version(): string {
    return this.unit.package.version;
  }

  @typedKwargs(methods.API)
  api(): string {
    return this.unit.package.api;
  }

  @typedKwargs(methods.FEATURES)
  features(): string[] {
    return this.builder.selection.listedFeatures(this.resolved);
  }

  @typedKwargs(methods.ALL_FEATURES)
  allFeatures(): string[] {
    return [...new Set([...this.unit.package.features.keys(), 'default'])].sort();
  }

  @typedKwargs(methods.DEPENDENCY)
  dependency(call: BuiltinCall, { rust_abi }: Args<typeof methods.DEPENDENCY>): DependencyObject {
    const { builder, unit } = this;
    const { package: pkg } = unit;
    if (chooseAbi(pkg, rust_abi) !== 'c') return builder.library(call, unit);
    const supplied = suppliedLibrary(call, unit, 'c');
    if (supplied) return supplied;
    const library = declareLibrary(call, builder, unit, 'c', { ...builder.additionsOf(libraryOf(pkg)) });
    const dependency = call.project.invoke('declare_dependency', [], { link_with: library, version: pkg.version });
    if (!(dependency instanceof DependencyObject)) throw new TypeError('declare_dependency() gave no dependency');
    overrideLibrary(call, unit, 'c', dependency);
    return dependency;
  }
}

/** A crate that the workspace depends on. */
export class CargoSubproject extends CrateObject {
  readonly typeName = 'rust_subproject';

  @typedKwargs(methods.TOOL)
  tool(call: BuiltinCall, { name, features }: Args<typeof methods.TOOL>): BuildTargetObject {
    const { builder, unit } = this;
    const target = soleBinary(unit, name);
    const [root = unit] = builder.selection.resolve({
      roots: [unit.package],
      side: 'build',
      features: [...unit.features, ...target.requiredFeatures, ...features],
      defaultFeatures: false,
    }).roots;
    return builder.program(call, root, target);
  }
}

/** A member of the workspace. */
export class CargoPackage extends CrateObject {
  readonly typeName = 'rust_package';

  @typedKwargs(methods.RUST_ARGS)
  rustArgs(): string[] {
    return this.builder.argumentsOf(this.unit);
  }

  @typedKwargs(methods.RUSTC_ARGS)
  rustcArgs(): string[] {
    return this.rustArgs();
  }

  @typedKwargs(methods.ENV)
  env(): Dict {
    const { package: pkg } = this.unit;
    return dictFrom({
      ...packageEnvironment(pkg),
      CARGO_CRATE_NAME: pkg.library?.crateName ?? pkg.name.replaceAll('-', '_'),
    });
  }

  @typedKwargs(methods.RUST_DEPENDENCY_MAP)
  rustDependencyMap(call: BuiltinCall): Dict {
    return dependencyMap(call, this.builder, this.builder.edgesOf(this.unit, 'normal'));
  }

  @typedKwargs(methods.DEPENDENCIES)
  dependencies(call: BuiltinCall, args: Args<typeof methods.DEPENDENCIES>): DependencyObject[] {
    const { builder } = this;
    const { platforms, choices } = builder.selection;
    const unit = args.dev_dependencies ? builder.selection.forTests(this.unit) : this.unit;
    const isChosen = ({ name }: Edge): boolean =>
      typeof choices.buildDependencies === 'boolean' || choices.buildDependencies.includes(name);
    const edges = [
      ...(args.dependencies ? builder.edgesOf(unit, 'normal') : []),
      ...(args.dev_dependencies ? builder.edgesOf(unit, 'dev') : []),
      ...(args.build_dependencies ? builder.edgesOf(unit, 'build').filter(isChosen) : []),
    ];
    const system = args.system_dependencies ? systemDependencies(call, unit, platforms[unit.side]) : [];
    return [...builder.uses(call, edges).dependencies, ...system];
  }

  @typedKwargs(methods.LIBRARY)
  library(call: BuiltinCall, args: Args<typeof methods.LIBRARY>): BuildTargetObject {
    return declareLibrary(
      call,
      this.builder,
      this.unit,
      chooseAbi(this.unit.package, args.rust_abi),
      additionsOf(args),
    );
  }

  @typedKwargs(methods.SHARED_MODULE)
  sharedModule(call: BuiltinCall, args: Args<typeof methods.SHARED_MODULE>): BuildTargetObject {
    const { package: pkg } = this.unit;
    if (!libraryOf(pkg).crateTypes.includes('cdylib') || args.rust_abi === 'rust') {
      throw new BuildError(`a shared module of '${pkg.name}' needs the crate type 'cdylib', and has the ABI 'c'`);
    }
    return declareLibrary(call, this.builder, this.unit, 'c', additionsOf(args), 'shared_module');
  }

  @typedKwargs(methods.PROC_MACRO)
  procMacro(call: BuiltinCall, args: Args<typeof methods.PROC_MACRO>): BuildTargetObject {
    if (args.rust_abi !== undefined) throw new BuildError('a macro has no ABI to choose', { argument: 'rust_abi' });
    return declareLibrary(call, this.builder, this.unit, chooseAbi(this.unit.package, 'proc-macro'), additionsOf(args));
  }

  @typedKwargs(methods.OVERRIDE_DEPENDENCY)
  overrideDependency(call: BuiltinCall, { dep, rust_abi }: Args<typeof methods.OVERRIDE_DEPENDENCY>): void {
    overrideLibrary(call, this.unit, chooseAbi(this.unit.package, rust_abi), dep);
  }

  @typedKwargs(methods.EXECUTABLE)
  executable(call: BuiltinCall, args: Args<typeof methods.EXECUTABLE>): BuildTargetObject {
    const given = additionsOf(args);
    return declareBinary(call, this.builder, this.unit, soleBinary(this.unit, given.name), given);
  }

  @typedKwargs(methods.EXECUTABLES)
  executables(call: BuiltinCall, { rest, ...given }: Args<typeof methods.EXECUTABLES>): Dict {
    const { builder, unit } = this;
    const declare = (target: CrateTarget): BuildTargetObject => declareBinary(call, builder, unit, target, given);
    return new Map(
      chooseTargets(unit, targetsOf(unit, 'bin'), rest, 'binary').map((target) => [target.name, declare(target)]),
    );
  }

  @typedKwargs(methods.EXAMPLES)
  examples(call: BuiltinCall, { rest, ...given }: Args<typeof methods.EXAMPLES>): Dict {
    const { builder } = this;
    const unit = builder.selection.forTests(this.unit);
    const declare = (target: CrateTarget): BuildTargetObject => declareExample(call, builder, unit, target, given);
    return new Map(
      chooseTargets(unit, targetsOf(unit, 'example'), rest, 'example').map((target) => [target.name, declare(target)]),
    );
  }

  @typedKwargs(methods.TESTS)
  tests(call: BuiltinCall, args: Args<typeof methods.TESTS>): Dict {
    return declareRuns(call, this.builder, this.unit, 'test', args);
  }

  @typedKwargs(methods.BENCHMARKS)
  benchmarks(call: BuiltinCall, args: Args<typeof methods.BENCHMARKS>): Dict {
    return declareRuns(call, this.builder, this.unit, 'benchmark', args);
  }

  @typedKwargs(methods.DOCTEST)
  doctest(call: BuiltinCall, args: Args<typeof methods.DOCTEST>): void {
    declareDoctest(call, this.builder, this.unit, args);
  }
}
