import type { GeneratedList } from './command-target.js';
import type { Dependency, DependencyId } from './dependency.js';
import type { Graph, Target } from './graph.js';
import type { GeneratedListId, TargetId } from './inputs.js';
import type { Project, ProjectId } from './project.js';

/** Finds nodes by id, in a finished graph or in one that is being built. */
export interface NodeLookup {
  target(id: TargetId): Target;
  dependency(id: DependencyId): Dependency;
  generatedList(id: GeneratedListId): GeneratedList;
}

export function nodeWithId<T>(nodes: ReadonlyMap<string, T>, id: string): T {
  const node = nodes.get(id);
  if (node === undefined) throw new Error(`the graph has no node '${id}'`);
  return node;
}

function finder<T extends { readonly id: string }>(nodes: readonly T[]): (id: string) => T {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  return (id) => nodeWithId(byId, id);
}

export class GraphIndex implements NodeLookup {
  readonly target: (id: TargetId) => Target;
  readonly dependency: (id: DependencyId) => Dependency;
  readonly generatedList: (id: GeneratedListId) => GeneratedList;
  readonly project: (id: ProjectId) => Project;

  constructor(readonly graph: Graph) {
    this.target = finder(graph.targets);
    this.dependency = finder(graph.dependencies);
    this.generatedList = finder(graph.generatedLists);
    this.project = finder(graph.projects);
  }
}

/** These dependencies and all that they bring, each once, with a dependency ahead of its own. */
export function withNestedDependencies(nodes: NodeLookup, ids: readonly DependencyId[]): Dependency[] {
  const found = new Map<DependencyId, Dependency>();
  const pending = ids.toReversed();
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    if (found.has(id)) continue;
    const dependency = nodes.dependency(id);
    found.set(id, dependency);
    pending.push(...dependency.dependencies.toReversed());
  }
  return [...found.values()];
}
