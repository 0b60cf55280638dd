import { dirname, join, normalize, relative } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Graph, Target } from '../graph/graph.js';
import type { TargetId } from '../graph/inputs.js';
import { commandTargetName } from '../planner/commands/index.js';
import { Planner } from '../planner/planner.js';

const KINDS = ['executable', 'static_library', 'shared_library', 'shared_module', 'custom', 'alias', 'run'];

function folderOf(graph: Graph, { outputs, buildDir, kind }: Target): string {
  const folder = kind === 'custom' || outputs[0] === undefined ? buildDir : dirname(outputs[0]);
  return relative(graph.buildDir, folder);
}

/** The name, with the `name_suffix` of an executable. */
function fullNameOf({ kind, name, outputs }: Target): string {
  const suffix = kind === 'executable' ? outputs[0]?.split(`${name}.`).at(-1) : undefined;
  return suffix === undefined || suffix.includes('/') ? name : `${name}.${suffix}`;
}

function spelledOut(graph: Graph, target: Target): string {
  return `./${join(folderOf(graph, target), fullNameOf(target))}:${target.kind}`;
}

/** A name for each target that `findTarget` takes: its own, unless another has that too. */
export function uniqueNames(graph: Graph): string[] {
  const counts = new Map<string, number>();
  for (const { name } of graph.targets) counts.set(name, (counts.get(name) ?? 0) + 1);
  return graph.targets.map((target) => (counts.get(target.name) === 1 ? target.name : spelledOut(graph, target)));
}

/** The one target that `[PATH/]NAME[.SUFFIX][:TYPE]` names. */
export function findTarget(graph: Graph, text: string): Target {
  const isPlainName = graph.targets.some(({ name }) => name === text);
  const [, path = text, kind] = (isPlainName ? null : /^(.*):([^:]*)$/s.exec(text)) ?? [];
  if (kind !== undefined && !KINDS.includes(kind)) {
    throw new BuildError(`'${kind}' is not a type of target`, { notes: [`the types are ${KINDS.join(', ')}`] });
  }
  const ofKind = graph.targets.filter((target) => kind === undefined || target.kind === kind);
  const named = (nameOf: (target: Target) => string): Target[] =>
    ofKind.filter(
      (target) =>
        nameOf(target) === path ||
        (path.includes('/') && join(folderOf(graph, target), nameOf(target)) === normalize(path)),
    );
  const exact = named(fullNameOf);
  const matches = exact.length > 0 ? exact : named(({ name }) => name);
  const [first] = matches;
  if (!first) throw new BuildError(`there is no target '${text}'`, { notes: didYouMean(path, ofKind.map(fullNameOf)) });
  if (matches.length === 1) return first;
  const notes = matches.map((target) => `it could be ${spelledOut(graph, target)}`);
  throw new BuildError(`more than one target is named '${text}'`, { notes });
}

/** The names that make Ninja build these targets. */
export function goalsOf(graph: Graph, ids: readonly TargetId[]): string[] {
  const planner = new Planner(graph, []);
  const goals = [...new Set(ids)]
    .map(planner.target)
    .flatMap((target) =>
      target.kind === 'run' || target.kind === 'alias'
        ? commandTargetName(planner, target)
        : target.outputs.map(planner.relative),
    );
  return goals.map((goal) => (goal.startsWith('-') ? `./${goal}` : goal));
}
