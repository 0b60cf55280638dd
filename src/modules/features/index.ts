import {
  bool,
  int,
  listOf,
  Module,
  signature,
  str,
  typedKwargs,
  type Args,
  type Call,
  type DependencyObject,
  type Dict,
  type List,
  type ModuleDefinition,
} from '../../interpreter/module-api.js';
import { Catalog } from './catalog/catalog.js';
import { feature, Feature, FEATURE_KEYWORDS, FeatureFactory } from './feature.js';
import { byFallingInterest, byInterest, impliedBy, namesOf, withImplied } from './implication.js';
import { Ledger } from './ledger.js';
import { lookAhead } from './look-ahead.js';
import { declareMultiTargets, MULTI_TARGETS } from './multi-targets.js';
import { defaultCompiler, Probes, PROBING_KEYWORDS } from './probes.js';
import { RUNTIME, Runtimes } from './runtime/runtime.js';
import { selectFeatures } from './select.js';
import { DispatchSummary } from './summary.js';
import { SupportTester, supportToDict } from './support.js';
import { TargetsObject } from './targets-object.js';

const NEW = signature({
  doc: 'Makes a feature. A higher interest sorts later, is preferred at run time, and wins a conflict of arguments.',
  returns: 'cpu_feature',
  positional: { name: str, interest: int },
  keywords: FEATURE_KEYWORDS,
});

const TEST = signature({
  doc: 'Asks whether the compiler can build for these features and all they imply. Gives the answer and a dictionary of details.',
  returns: 'array[bool | dict]',
  rest: feature,
  keywords: {
    anyfet: bool.default(false).doc('Settles for those of the features, and of the implied ones, that are supported.'),
    force_args: listOf(str).optional().doc("Arguments to test with, in place of the features' own."),
    ...PROBING_KEYWORDS,
  },
});

const SORT = signature({
  doc: 'The features by rising interest. Equals keep their order of creation.',
  returns: 'array[cpu_feature]',
  rest: feature,
  keywords: { reverse: bool.default(false).doc('By falling interest, as `dispatch` wants them.') },
});

const IMPLICIT = signature({
  doc: 'All that the features imply, directly or not, by rising interest.',
  returns: 'array[cpu_feature]',
  rest: feature,
});

const IMPLICIT_C = signature({
  doc: 'The features together with all that they imply, by rising interest.',
  returns: 'array[cpu_feature]',
  rest: feature,
});

const native = bool.default(false).doc('For the build machine.');

const CATALOG = signature({
  doc: 'The ready-made features by name, the same objects throughout a project. Those of other architectures are disabled.',
  returns: 'dict[cpu_feature]',
  extension: true,
  keywords: { native },
});

const SELECT = signature({
  doc:
    "Picks features of the catalogue by text such as `'max -AVX512F'`, and gives them by falling interest. " +
    'It knows `min`, `max`, `native`, `none`, names, `+` and `-`, and skips the names of other architectures.',
  returns: 'array[cpu_feature]',
  extension: true,
  positional: { text: str },
  keywords: { native },
});

class FeaturesModule extends Module {
  readonly typeName = 'features';
  private readonly factory = new FeatureFactory();
  private readonly runtimes = new Runtimes();
  private readonly summary = new DispatchSummary();
  private readonly catalogs = new Ledger<Catalog>();

  /** Each project has its own, so that a subproject's `update()` stays at home. */
  private catalogOf(call: Call, forBuildMachine: boolean): Catalog {
    const { project } = call;
    const machine = project.machine(forBuildMachine);
    const key = `${project.subproject}:${machine.cpuFamily}:${machine.endian}`;
    return this.catalogs.get(key) ?? this.catalogs.add(call, key, new Catalog(machine, this.factory));
  }

  @typedKwargs(NEW)
  new(_call: Call, args: Args<typeof NEW>): Feature {
    return this.factory.create(args.name, args.interest, args);
  }

  @typedKwargs(TEST)
  test(call: Call, { rest, anyfet, force_args, compiler, cached }: Args<typeof TEST>): List {
    const probes = new Probes(call, compiler ?? defaultCompiler(call, false), cached);
    const tester = new SupportTester(probes, force_args?.filter(Boolean));
    tester.prepare(rest, anyfet);
    if (cached && !force_args) lookAhead(call.project.host, probes, rest, this.factory.created);
    const support = anyfet ? tester.testAny(rest) : tester.test(rest);
    const lacking = namesOf(rest.filter((one) => !support.features.includes(one)));
    const remark = support.failure?.cause ?? (lacking.length > 0 ? `without ${lacking.join(' ')}` : '');
    call.project.log.result(
      `CPU features "${namesOf(rest).join(' ')}" supported`,
      !support.failure,
      remark && `(${remark})`,
    );
    return [!support.failure, supportToDict(support)];
  }

  @typedKwargs(MULTI_TARGETS)
  multiTargets(call: Call, args: Args<typeof MULTI_TARGETS>): TargetsObject {
    const { runtimes, summary } = this;
    return declareMultiTargets(call, args, { catalog: this.catalogOf(call, args.native), runtimes, summary });
  }

  @typedKwargs(SORT)
  sort(_call: Call, { rest, reverse }: Args<typeof SORT>): List {
    return reverse ? byFallingInterest(rest) : byInterest(rest);
  }

  @typedKwargs(IMPLICIT)
  implicit(_call: Call, { rest }: Args<typeof IMPLICIT>): List {
    return byInterest(impliedBy(rest));
  }

  @typedKwargs(IMPLICIT_C)
  implicitC(_call: Call, { rest }: Args<typeof IMPLICIT_C>): List {
    return byInterest(withImplied(rest));
  }

  @typedKwargs(CATALOG)
  catalog(call: Call, args: Args<typeof CATALOG>): Dict {
    return this.catalogOf(call, args.native).features;
  }

  @typedKwargs(SELECT)
  select(call: Call, args: Args<typeof SELECT>): List {
    const { selected, foreign } = selectFeatures(call, args.text, this.catalogOf(call, args.native), args.native);
    for (const { name, disable } of foreign) this.summary.addSkippedName(call, { target: name, reason: disable });
    return selected;
  }

  @typedKwargs(RUNTIME)
  runtime(call: Call, args: Args<typeof RUNTIME>): DependencyObject {
    return this.runtimes.get(call, args);
  }
}

export const FEATURES: ModuleDefinition = {
  doc: 'Compiles sources once for each set of CPU features, and picks among them at run time.',
  extension: true,
  create: () => new FeaturesModule(),
  objects: { cpu_feature: Feature, cpu_targets: TargetsObject },
};
