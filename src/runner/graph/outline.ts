// The graph as people see it: targets and outside libraries, and which needs which.

import { relative } from 'node:path';
import type { Span } from '../../diagnostics/diagnostic.js';
import type { Dependency } from '../../graph/dependency.js';
import { isBuildTarget, type Graph, type Target } from '../../graph/graph.js';
import type { CommandWord, ObjectsInput, SourceInput, TargetId } from '../../graph/inputs.js';
import { GraphIndex } from '../../graph/lookup.js';
import { inPostOrder } from '../../graph/post-order.js';
import { isWithin } from '../../host/paths.js';
import type { Need, Outline, OutlineNode, Relation } from './page/model.js';

type Input = CommandWord | SourceInput | ObjectsInput;

/** Gives the lines of a build file that a span covers, if they can be trusted. */
export type ExcerptReader = (span: Span) => string | undefined;

/** An input, or for a generated list, all that its generator reads and runs. */
function expand(nodes: GraphIndex, input: Input): Input[] {
  if (typeof input === 'string' || input.kind !== 'generated') return [input];
  return inPostOrder(input.list, (id) => nodes.generatedList(id).chained)
    .reverse()
    .map(nodes.generatedList)
    .flatMap(({ command, depends, steps }) => [
      ...command,
      ...depends,
      ...steps.flatMap(({ input: read }) => (read.kind === 'private' ? [] : read)),
    ]);
}

function inputsOf(target: Target): (readonly [Relation, readonly Input[]])[] {
  if (target.kind === 'alias') return [];
  if (target.kind === 'custom' || target.kind === 'run') {
    return [
      ['runs', target.command.slice(0, 1)],
      ['reads', [...(target.kind === 'custom' ? target.inputs : []), ...target.command, ...target.depends]],
    ];
  }
  if (!isBuildTarget(target)) return [['reads', [...target.sources, ...target.compileDepends]]];
  const { depends = [], late = {}, layout = [] } = target.crate ?? {};
  const lateFiles = [late.args, late.env, late.usersArgs, late.nativeLinkArgs].filter((file) => file !== undefined);
  const crateFiles = [...depends, ...lateFiles, ...layout.flatMap(({ sources }) => sources)];
  return [
    ['links whole', target.linkWhole],
    ['links', target.linkWith],
    ['takes objects', target.objects],
    ['reads', [...target.sources, ...target.compileDepends, ...target.linkDepends, ...crateFiles]],
  ];
}

/** The targets that one needs, each with the first of its relations. */
function neededTargets(nodes: GraphIndex, target: Target): Map<TargetId, Relation> {
  const needed = new Map<TargetId, Relation>();
  if (target.kind === 'alias') for (const id of target.depends) needed.set(id, 'stands for');
  if (isBuildTarget(target) && target.crate?.rustdoc) needed.set(target.crate.rustdoc.of, 'reads');
  for (const [relation, inputs] of inputsOf(target)) {
    for (const input of inputs.flatMap((each) => expand(nodes, each))) {
      if (typeof input !== 'string' && 'target' in input && !needed.has(input.target))
        needed.set(input.target, relation);
    }
  }
  return needed;
}

function isOutside({ kind, found }: Dependency): boolean {
  return found && kind !== 'internal';
}

/** A library that several build files look for is one node. */
function outsideId({ kind, name }: Dependency): string {
  return `${name}@dependency:${kind}`;
}

function outsideDependencies(nodes: GraphIndex, target: Target): Dependency[] {
  return 'dependencies' in target ? target.dependencies.map(nodes.dependency).filter(isOutside) : [];
}

/** Drops each need that another implies, or a large project would be a thicket. Needs come before their users. */
function withoutImplied(lists: readonly (readonly Need[])[]): Need[][] {
  // Bit N of a node's reach is set when it needs node N, directly or not.
  const reaches: bigint[] = [];
  return lists.map((needs) => {
    const below = needs.reduce((bits, { node }) => bits | (reaches[node] ?? 0n), 0n);
    reaches.push(needs.reduce((bits, { node }) => bits | (1n << BigInt(node)), below));
    return needs.filter(({ node }) => ((below >> BigInt(node)) & 1n) === 0n);
  });
}

function sourcePaths(nodes: GraphIndex, target: Target): string[] {
  const inputs = target.kind === 'custom' ? target.inputs : 'sources' in target ? target.sources : [];
  return inputs.flatMap((input) => {
    if (input.kind === 'objects') return [];
    return input.kind === 'generated'
      ? nodes.generatedList(input.list).steps.map((step) => step.input.path)
      : input.path;
  });
}

function testsByTarget({ tests }: Graph): Map<TargetId, string[]> {
  const names = new Map<TargetId, string[]>();
  for (const { name, depends } of tests) {
    for (const id of depends)
      names
        .set(id, names.get(id) ?? [])
        .get(id)
        ?.push(name);
  }
  return names;
}

export function outlineOf(graph: Graph, excerptOf: ExcerptReader = () => undefined): Outline {
  const nodes = new GraphIndex(graph);
  const shown = (path: string): string => {
    const root = [graph.buildDir, graph.sourceDir].find((folder) => isWithin(folder, path));
    return root === undefined ? path : relative(root, path);
  };
  const declared = (span: Span): Pick<OutlineNode, 'file' | 'line' | 'excerpt'> => ({
    file: shown(span.file),
    line: span.line,
    excerpt: excerptOf(span),
  });

  const outside = new Map<string, Dependency>();
  for (const dependency of graph.targets.flatMap((target) => outsideDependencies(nodes, target))) {
    if (!outside.has(outsideId(dependency))) outside.set(outsideId(dependency), dependency);
  }
  const places = new Map([...outside.keys(), ...graph.targets.map(({ id }) => id)].map((id, index) => [id, index]));
  const needsOf = (target: Target): Need[] => {
    const needed = neededTargets(nodes, target);
    for (const dependency of outsideDependencies(nodes, target)) needed.set(outsideId(dependency), 'uses');
    return [...needed].map(([id, relation]) => ({ node: places.get(id) ?? 0, relation }));
  };
  const needs = withoutImplied([...[...outside.keys()].map(() => []), ...graph.targets.map(needsOf)]);
  const tests = testsByTarget(graph);

  const dependencyNodes = [...outside].map(([id, { name, kind, version, span }]): OutlineNode => ({
    ...{ id, name: name || kind, kind: 'dependency', project: '', ...declared(span), needs: [] },
    facts: { 'Found by': [kind], Version: [version] },
  }));
  const targetNodes = graph.targets.map((target, index): OutlineNode => {
    const { id, name, kind, project, span, outputs } = target;
    const facts = {
      Outputs: outputs.map(shown),
      Sources: sourcePaths(nodes, target).map(shown),
      'Installed in': isBuildTarget(target) && target.installDir !== undefined ? [target.installDir] : [],
      Tests: tests.get(id) ?? [],
    };
    return { id, name, kind, project, ...declared(span), needs: needs[outside.size + index] ?? [], facts };
  });
  const { name, version } = nodes.project('');
  return { title: version === 'undefined' ? name : `${name} ${version}`, nodes: [...dependencyNodes, ...targetNodes] };
}
