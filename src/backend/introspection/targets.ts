import { basename } from 'node:path';
import { isBuildTarget, type Graph, type Target } from '../../graph/graph.js';
import type { TargetId } from '../../graph/inputs.js';
import { groupBy } from '../../graph/lists.js';
import { GraphIndex } from '../../graph/lookup.js';
import { ByteWriter } from '../../host/byte-writer.js';
import type { Action } from '../../planner/action.js';
import type { InstallPlan, InstallStep } from '../../planner/install.js';
import { TargetSources } from './target-sources.js';

const TYPE_NAMES: Readonly<Record<Target['kind'], string>> = {
  executable: 'executable',
  static_library: 'static library',
  shared_library: 'shared library',
  shared_module: 'shared module',
  preprocess: 'compile',
  custom: 'custom',
  run: 'run',
  alias: 'alias',
};

function describeSources(sources: TargetSources, target: Target, actions: readonly Action[]): object[] {
  if (target.kind === 'custom') return sources.ofCustomTarget(target);
  return 'sources' in target ? sources.ofCompilation(target, actions) : [];
}

function filenames({ kind, name, outputs, buildDir }: Target): readonly string[] {
  // Meson lists preprocessed files without the private folder that they are in.
  if (kind === 'preprocess') return outputs.map((path) => `${buildDir}/${basename(path)}`);
  return outputs.length > 0 ? outputs : [`${buildDir}/${name}`];
}

function dependsOf(target: Target): readonly TargetId[] {
  if (target.kind !== 'run') return target.kind === 'alias' ? target.depends : [];
  return [...new Set(target.depends.flatMap((input) => (input.kind === 'output' ? [input.target] : [])))];
}

function installedNames({ outputs }: Target, steps: readonly InstallStep[] | undefined): (string | null)[] | undefined {
  if (!steps) return undefined;
  const paths = new Map(steps.map(({ rule, path }) => [rule.kind === 'target' ? rule.source : path, path]));
  const aliases = steps.filter(({ rule }) => rule.kind === 'symlink').map(({ path }) => path);
  return [...outputs.map((output) => paths.get(output) ?? null), ...aliases];
}

/** Gathers the content of `intro-targets.json`. */
export class TargetList {
  private readonly file = new ByteWriter();
  private readonly nodes: GraphIndex;
  private readonly sources: TargetSources;
  private readonly steps: ReadonlyMap<TargetId | undefined, readonly InstallStep[]>;
  private separator = '';

  constructor(graph: Graph, install: InstallPlan) {
    this.nodes = new GraphIndex(graph);
    this.sources = new TargetSources(graph);
    this.steps = groupBy(install.steps, ({ rule }) => ('target' in rule ? rule.target : undefined));
    this.file.write('[');
  }

  add(target: Target, actions: readonly Action[]): void {
    // A script that runs rustdoc is a means to a test or to another target.
    if (isBuildTarget(target) && target.crate?.rustdoc) return;
    const own = actions.filter((action) => action.target === target.id);
    this.file.write(this.separator + JSON.stringify(this.describe(target, own)));
    this.separator = ',';
  }

  finish(): Uint8Array {
    this.file.write(']');
    return this.file.finish();
  }

  private describe(target: Target, actions: readonly Action[]): object {
    const { nodes, sources, steps } = this;
    return {
      name: target.name,
      id: target.id,
      type: TYPE_NAMES[target.kind],
      defined_in: target.span.file,
      filename: filenames(target),
      build_by_default: target.buildByDefault,
      target_sources: describeSources(sources, target, actions),
      extra_files: isBuildTarget(target) ? target.extraFiles.map(({ path }) => path) : [],
      subproject: nodes.project(target.project).subproject || null,
      dependencies: ('dependencies' in target ? target.dependencies : [])
        .map(nodes.dependency)
        .filter(({ kind, found }) => found && kind !== 'internal')
        .map(({ name }) => name),
      depends: dependsOf(target),
      installed: steps.has(target.id),
      install_filename: installedNames(target, steps.get(target.id)),
    };
  }
}
