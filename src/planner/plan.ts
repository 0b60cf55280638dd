import { hasRustAbi, isCrateTarget } from '../graph/crate.js';
import { isBuildTarget, type Graph, type Target } from '../graph/graph.js';
import type { TargetId } from '../graph/inputs.js';
import { concatMap } from '../graph/lists.js';
import type { Action, Plan } from './action.js';
import { commandTargetName, planCommandTarget } from './commands/index.js';
import { planCompiles, planPreprocess } from './compile.js';
import { planCoverage } from './coverage.js';
import { planArchive, planLink, planSymbolFile } from './link.js';
import { DEFAULT_GROUP, planMaintenance } from './maintenance.js';
import { Planner } from './planner.js';
import { CratePlanner } from './rust/index.js';
import { TargetContext } from './target-context.js';

function planTarget(planner: Planner, crates: CratePlanner, target: Target, linkedWith: ReadonlySet<TargetId>): void {
  if (target.kind === 'preprocess') return planPreprocess(new TargetContext(planner, target));
  if (!isBuildTarget(target)) return planCommandTarget(planner, target);
  const context = new TargetContext(planner, target);
  const compiled = planCompiles(context);
  planner.compiled.set(target.id, compiled);
  const isLinkedWith = linkedWith.has(target.id);
  if (isCrateTarget(target)) crates.plan(new TargetContext(planner, target), compiled, isLinkedWith);
  else if (target.kind === 'static_library') planArchive(context);
  else planLink(context, compiled, isLinkedWith);
  if (target.kind === 'shared_library' && isLinkedWith && !hasRustAbi(target)) planSymbolFile(planner, target);
}

function planGroups(planner: Planner): void {
  const { targets, tests } = planner.graph;
  const group = (name: string, members: readonly Target[]): void => {
    const names = concatMap(new Set(members), (target) =>
      target.kind === 'run' || target.kind === 'alias'
        ? [commandTargetName(planner, target)]
        : target.outputs.map(planner.outputName),
    );
    planner.groups.push({ name, members: names });
  };
  const neededBy = (benchmark: boolean): Target[] =>
    tests.filter((test) => test.benchmark === benchmark).flatMap(({ depends }) => depends.map(planner.target));
  group(
    DEFAULT_GROUP,
    targets.filter(({ buildByDefault }) => buildByDefault),
  );
  group('meson-test-prereq', neededBy(false));
  group('meson-benchmark-prereq', neededBy(true));
}

/**
 * Lowers a graph to the actions that build it. `selfCommand` starts kaon. `take` is handed each target's actions as soon
 * as they are planned, so that they need not all be kept; the plan then has only the rest.
 */
export function planBuild(
  graph: Graph,
  selfCommand: readonly string[],
  take?: (target: Target, actions: readonly Action[]) => void,
): Plan {
  const planner = new Planner(graph, selfCommand);
  const linkedWith = new Set<TargetId>();
  for (const { linkWith } of graph.targets.filter(isBuildTarget))
    for (const { target } of linkWith) linkedWith.add(target);
  const crates = new CratePlanner(planner);
  const folders = concatMap(graph.targets, (target) => (target.kind === 'custom' ? target.outputs : [])).map(
    planner.relative,
  );
  const kept: Action[] = [];
  const madeAtTop = new Set<string>();
  for (const target of graph.targets) {
    planTarget(planner, crates, target, linkedWith);
    const own = planner.actions.splice(0);
    for (const action of own) {
      if (action.folders) folders.push(...action.folders);
      for (const name of action.outputs) if (!name.includes('/')) madeAtTop.add(name);
      if (!take) kept.push(action);
    }
    take?.(target, own);
  }
  crates.finish(madeAtTop);
  planGroups(planner);
  planMaintenance(planner);
  planCoverage(planner);
  const { groups, files } = planner;
  return { actions: kept.concat(planner.actions), groups, files, folders, defaultGroup: DEFAULT_GROUP };
}
