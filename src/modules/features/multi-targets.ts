import { join } from 'node:path';
import {
  array,
  bool,
  BuildError,
  BuildTargetObject,
  didYouMean,
  flatten,
  getCompiler,
  isWithin,
  listOf,
  oneOf,
  signature,
  STATIC_LIBRARY_KEYWORDS,
  str,
  targetSource,
  withNestedDependencies,
  type Args,
  type Call,
  type Dependency,
  type Language,
  type Type,
  type Value,
} from '../../interpreter/module-api.js';
import { extensionsOf } from './catalog/architectures.js';
import type { Catalog } from './catalog/catalog.js';
import { dispatchHeader, macroPrefix } from './dispatch-header.js';
import { feature, Feature } from './feature.js';
import { interestOfTarget, namesOf } from './implication.js';
import { isMachineArgument, machineArgumentsOf } from './machine-arguments.js';
import { cLanguagesOf, defaultCompiler, Probes, PROBING_KEYWORDS } from './probes.js';
import type { Runtimes } from './runtime/runtime.js';
import type { DispatchSummary } from './summary.js';
import { SupportTester } from './support.js';
import { chooseTargets, type ChosenTarget } from './target-choice.js';
import { TargetsObject, type Variant } from './targets-object.js';
import { UserArguments } from './user-arguments.js';

/** Only the outer array is a list of targets, so `listOf()` would flatten too much. */
const dispatchList: Type<readonly (readonly Feature[])[]> = oneOf(
  feature.map((one) => [[one]]),
  array.map((targets, { label }) =>
    targets.map((target) =>
      flatten([target]).map((member) => {
        if (member instanceof Feature) return member;
        throw new BuildError(`${label} may hold only features, and arrays of features`);
      }),
    ),
  ),
);

const OWN_KEYWORDS = {
  dispatch: dispatchList
    .default([])
    .doc('The targets, by falling interest. Each is a feature, or an array of features.'),
  baseline: listOf(feature).optional().doc('The features of the variant that runs anywhere. Left out, there is none.'),
  prefix: macroPrefix.doc('Goes before the name of every macro.'),
  keep_sort: bool.default(false).doc('Accepts `dispatch` in any order. Targets are tried in the order given.'),
  ...PROBING_KEYWORDS,
};

export const MULTI_TARGETS = signature({
  doc:
    'Compiles the sources once for the baseline and once for each target that the compiler supports, ' +
    'and writes a header of macros that list them. It also takes the keywords of `static_library()`.',
  returns: 'cpu_targets',
  positional: { header: str },
  rest: targetSource,
  keywords: { ...STATIC_LIBRARY_KEYWORDS, ...OWN_KEYWORDS },
});

type MultiTargetsArgs = Args<typeof MULTI_TARGETS>;

/** What a call needs of the module's state. */
export interface Surroundings {
  readonly catalog: Catalog;
  readonly runtimes: Runtimes;
  readonly summary: DispatchSummary;
}

function headerPath({ project }: Call, header: string, summary: DispatchSummary): string {
  const path = join(project.buildDir, header);
  if (header.startsWith('/') || header.endsWith('/') || path === project.buildDir || !isWithin(project.buildDir, path))
    throw new BuildError(`the header '${header}' must be a file in the current build folder`, { argument: 0 });
  const earlier = summary.declarationOf(path);
  if (earlier) {
    const notes = [{ message: 'the first is here', span: earlier }];
    throw new BuildError(`two multi_targets() calls write the header '${header}'`, { argument: 0, notes });
  }
  return path;
}

function userArgumentsOf(
  call: Call,
  args: MultiTargetsArgs,
  dependencies: readonly Dependency[],
): Map<Language, UserArguments> {
  return new Map(
    cLanguagesOf(call.project, args.native).map((language) => {
      const words = [
        ...machineArgumentsOf(call, language, args.native, args.override_options),
        ...dependencies.flatMap(({ compileArgs }) => compileArgs),
        ...args[`${language}_args`].filter((word) => typeof word === 'string'),
      ];
      const probes = new Probes(call, getCompiler(call, language, args.native), args.cached);
      return [language, new UserArguments(probes, words.filter(isMachineArgument))];
    }),
  );
}

/** The first target that the CPU can run wins, so one that comes too early would hide a better one. */
function assertFallingInterest(targets: readonly ChosenTarget[]): void {
  const sorted = targets.toSorted((a, b) => interestOfTarget(b.features) - interestOfTarget(a.features));
  if (sorted.every((target, index) => target === targets[index])) return;
  const names = (list: readonly ChosenTarget[]): string => list.map(({ support }) => support.targetName).join(', ');
  throw new BuildError(`the dispatched targets must come by falling interest, not as ${names(targets)}`, {
    argument: 'dispatch',
    notes: [`write them as ${names(sorted)}, or pass keep_sort: true`],
  });
}

function assertMacroNames(targets: readonly ChosenTarget[]): void {
  const names = targets.flatMap(({ support }) => [...support.defines, ...support.detect]);
  const bad = names.find((name) => !/^\w+$/.test(name));
  if (bad !== undefined)
    throw new BuildError(`the feature name '${bad}' cannot be part of a C macro`, {
      notes: ['use only letters, digits and underscores'],
    });
}

function checkAgainstRuntime(call: Call, targets: readonly ChosenTarget[], { catalog, summary }: Surroundings): void {
  const known = extensionsOf(catalog.machine).map(({ name }) => name);
  for (const name of targets.flatMap(({ support }) => support.detect)) {
    if (known.includes(name.toUpperCase())) continue;
    const notes = [...didYouMean(name, known), "give the feature a 'detect' list of names from features.catalog()"];
    summary.warnOnce(call, `features.runtime() cannot detect '${name}', so no target that needs it is chosen`, notes);
  }
}

function declareVariant(call: Call, args: MultiTargetsArgs, target: ChosenTarget, isBaseline: boolean): Variant {
  const { header, prefix } = args;
  const { targetName, defines } = target.support;
  const keywords = new Map<string, Value>([...call.keywords].filter(([name]) => !Object.hasOwn(OWN_KEYWORDS, name)));
  for (const language of ['c', 'cpp'] as const) {
    keywords.set(`${language}_args`, [
      ...args[`${language}_args`],
      ...defines.map((name) => `-D${prefix}HAVE_${name}`),
      ...(target.args.get(language) ?? target.support.args),
      isBaseline ? `-D${prefix}MTARGETS_BASELINE` : `-D${prefix}MTARGETS_CURRENT=${targetName}`,
    ]);
  }
  const name = `${header.replaceAll('/', '_')}_${isBaseline ? 'baseline' : targetName}`;
  const library = call.project.invoke('static_library', [name, ...flatten(call.positional).slice(1)], keywords);
  if (!(library instanceof BuildTargetObject)) throw new TypeError('static_library() gave no library');
  return { library, features: isBaseline ? undefined : target.features };
}

export function declareMultiTargets(call: Call, args: MultiTargetsArgs, surroundings: Surroundings): TargetsObject {
  const { project } = call;
  const { catalog, runtimes, summary } = surroundings;
  if (args.rest.length + args.sources.length === 0) throw new BuildError(`${call.name}() needs at least one source`);
  const path = headerPath(call, args.header, summary);
  const dependencies = withNestedDependencies(
    project.nodes,
    args.dependencies.map(({ node }) => node.id),
  );
  const runtimePrefix = runtimes.prefixAmong(dependencies);
  if (runtimePrefix !== undefined && runtimePrefix !== args.prefix) {
    throw new BuildError(`the prefix is '${args.prefix}' here, but '${runtimePrefix}' in features.runtime()`, {
      argument: 'prefix',
      notes: ['give both the same prefix'],
    });
  }

  const { baseline, dispatched, skipped, warnings } = chooseTargets({
    baseline: args.baseline,
    dispatch: args.dispatch,
    catalog,
    tester: new SupportTester(new Probes(call, args.compiler ?? defaultCompiler(call, args.native), args.cached)),
    users: userArgumentsOf(call, args, dependencies),
  });
  for (const warning of warnings) summary.warnOnce(call, warning);
  if (!args.keep_sort) assertFallingInterest(dispatched);
  assertMacroNames(baseline ? [baseline, ...dispatched] : dispatched);
  if (runtimePrefix !== undefined) checkAgainstRuntime(call, dispatched, surroundings);

  const supports = dispatched.map(({ support }) => support);
  const names = supports.map(({ targetName }) => targetName);
  project.writeFile(path, dispatchHeader(supports, baseline !== undefined, args.prefix));
  project.log.status(
    `CPU targets for ${args.header}: ${[...names, ...(baseline ? ['baseline'] : [])].join(' ') || 'none'}`,
  );
  summary.add(call, {
    header: path,
    subproject: project.subproject,
    baseline: baseline ? namesOf(baseline.support.prevalent) : null,
    dispatched: names,
    skipped,
  });
  return new TargetsObject([
    ...(baseline ? [declareVariant(call, args, baseline, true)] : []),
    ...dispatched.map((target) => declareVariant(call, args, target, false)),
  ]);
}
