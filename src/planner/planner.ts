import { relative } from 'node:path';
import type { Graph } from '../graph/graph.js';
import type { TargetId } from '../graph/inputs.js';
import { GraphIndex } from '../graph/lookup.js';
import { isWithin } from '../host/paths.js';
import type { Action, Group } from './action.js';
import type { CompiledTarget } from './objects.js';
import { SharedArguments } from './shared-arguments.js';

/** Tools would take these first characters for a flag, a response file and the system root. */
function asOperand(path: string): string {
  const first = path[0];
  return first === '-' || first === '@' || first === '=' ? `./${path}` : path;
}

/** Gathers the actions of one graph. */
export class Planner extends GraphIndex {
  readonly actions: Action[] = [];
  readonly groups: Group[] = [];
  readonly files = new Map<string, string>();
  /** What each target that has been planned compiles. */
  readonly compiled = new Map<TargetId, CompiledTarget>();
  readonly sharedArguments = new SharedArguments((path) => this.relative(path));
  private readonly outputNames = new Map<string, string>();
  private readonly sourceDirFromBuild: string;

  constructor(
    graph: Graph,
    /** The command that starts kaon. */
    readonly selfCommand: readonly string[],
  ) {
    super(graph);
    this.sourceDirFromBuild = relative(graph.buildDir, graph.sourceDir);
  }

  /** The path as a command in the build folder names it: relative inside the two trees, else absolute. */
  readonly relative = (path: string): string => {
    const { buildDir, sourceDir } = this.graph;
    if (isWithin(buildDir, path)) return asOperand(path.slice(buildDir.length + 1) || '.');
    return isWithin(sourceDir, path) ? this.sourceDirFromBuild + path.slice(sourceDir.length) : path;
  };

  /** As `relative`, for the output of a target. Its many users then share one string. */
  readonly outputName = (path: string): string => {
    let name = this.outputNames.get(path);
    if (name === undefined) this.outputNames.set(path, (name = this.relative(path)));
    return name;
  };
}
