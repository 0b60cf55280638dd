import { relative } from 'node:path';
import type { Graph } from '../graph/graph.js';
import type { Action, Plan } from '../planner/action.js';
import { COVERAGE_CLEANERS } from '../planner/coverage.js';
import { planInstall } from '../planner/install.js';
import { planBuild } from '../planner/plan.js';
import { CompileDatabase } from './compile-commands.js';
import { renderIntrospection } from './introspection/index.js';
import { TargetList } from './introspection/targets.js';
import { NINJA_FILE, NinjaWriter } from './ninja.js';
import { configureInputs } from './steps.js';

interface SetupFiles {
  /** What setup has read. */
  readonly inputs: readonly string[];
  /** Those of them that no action makes. */
  readonly unmade: ReadonlySet<string>;
  /** What setup has made. */
  readonly configured: readonly string[];
}

/** Adds what is Ninja's own: the rule that writes its file again, `reconfigure` and `clean`. */
function withNinjaTargets(
  plan: Plan,
  graph: Graph,
  selfCommand: readonly string[],
  { inputs, unmade, configured }: SetupFiles,
): Plan {
  const regenerate = {
    description: 'Regenerating build files',
    role: 'regenerate',
    commands: [{ argv: [...selfCommand, 'setup', '--reconfigure', '.', graph.sourceDir] }],
    console: true,
  } as const;
  const clean: Action = {
    description: 'Cleaning',
    commands: [
      { argv: ['rm', '-rf', '--', ...plan.folders] },
      { argv: [...selfCommand, 'compile', '--ninja-args=-t,clean'] },
    ],
    inputs: COVERAGE_CLEANERS.filter((name) => plan.groups.some((group) => group.name === name)),
    outputs: ['meson-internal__clean'],
    alwaysRun: true,
  };
  const own: Action[] = [
    { ...regenerate, inputs, outputs: [NINJA_FILE] },
    { ...regenerate, inputs: [], outputs: ['reconfigure'], alwaysRun: true },
    clean,
  ];
  // As a group, a build file that has been deleted calls for configuring again, and does not stop Ninja.
  const mayVanish = [...unmade].map((name) => ({ name, members: [] }));
  // Ninja removes a file that it once built and that nothing names any more, even if setup now makes it.
  const kept = {
    name: 'meson-internal__configured',
    members: configured.map((path) => relative(graph.buildDir, path)).filter((name) => !/[\n\r]/.test(name)),
  };
  return {
    ...plan,
    actions: [...plan.actions, ...own],
    groups: [...plan.groups, { name: 'clean', members: clean.outputs }, kept, ...mayVanish],
  };
}

/**
 * Every file that describes the build, by its path from the build folder. They are to be written in this order.
 * `configured` has the files that setup has made.
 */
export function renderBuildFiles(
  graph: Graph,
  selfCommand: readonly string[],
  backend: 'ninja' | 'none',
  configured: readonly string[],
): Map<string, string | Uint8Array> {
  const install = planInstall(graph);
  const [targets, database, ninja] = [
    new TargetList(graph, install),
    new CompileDatabase(graph.buildDir),
    new NinjaWriter(),
  ];
  const inputs = configureInputs(graph);
  const unmade = new Set(inputs);
  // Writing each target while it is fresh spares both the garbage collector and the processor's caches.
  const plan = planBuild(graph, selfCommand, (target, actions) => {
    targets.add(target, actions);
    database.add(actions);
    ninja.add(actions, target);
    for (const { outputs } of actions) for (const name of outputs) unmade.delete(name);
  });
  const introspection = renderIntrospection(graph, install, targets.finish());
  if (backend === 'none') return introspection;
  return new Map<string, string | Uint8Array>([
    ...plan.files,
    ['compile_commands.json', database.finish()],
    ...introspection,
    [NINJA_FILE, ninja.finish(withNinjaTargets(plan, graph, selfCommand, { inputs, unmade, configured }))],
  ]);
}
