import { dirname, relative } from 'node:path';
import { isBuildTarget, type Graph } from '../graph/graph.js';
import type { CommandWord, EnvironmentChange } from '../graph/inputs.js';
import { GraphIndex } from '../graph/lookup.js';
import type { Test } from '../graph/test.js';
import { runtimeLibraryDirs } from './rpath.js';

/** How one test is run. */
export interface PlannedTest {
  readonly test: Test;
  /** The program and its arguments, with no wrapper. */
  readonly argv: readonly string[];
  readonly cwd: string;
  /** The test's own changes, and the search path of the shared libraries that it loads. */
  readonly env: readonly EnvironmentChange[];
  /** Its program was built for a machine whose programs cannot run here by themselves. */
  readonly needsExeWrapper: boolean;
  /** Its program or one of its arguments was built for another machine. */
  readonly usesCrossBuilt: boolean;
}

function isCrossBuilt(nodes: GraphIndex, word: CommandWord): boolean {
  if (!nodes.graph.isCross || typeof word === 'string' || word.kind !== 'output') return false;
  const target = nodes.target(word.target);
  return isBuildTarget(target) && target.machine === 'host' && !target.crate?.rustdoc;
}

/** A target is named from the folder that the test runs in, and a program so that no search of PATH finds another. */
function argumentText(nodes: GraphIndex, word: CommandWord, cwd: string): string {
  if (typeof word === 'string') return word;
  if (word.kind === 'file') return word.path;
  const path = relative(cwd, word.path);
  return nodes.target(word.target).kind === 'executable' && !path.includes('/') ? `./${path}` : path;
}

/** Puts folders at the front of the path that shared libraries are looked for in. */
export function loaderPath({ graph }: GraphIndex, folders: readonly string[]): EnvironmentChange[] {
  const name = graph.toolchains.host.machine.system === 'darwin' ? 'DYLD_LIBRARY_PATH' : 'LD_LIBRARY_PATH';
  return folders.length > 0 ? [{ method: 'prepend', name, values: [...new Set(folders)], separator: ':' }] : [];
}

function libraryPath(nodes: GraphIndex, test: Test): EnvironmentChange[] {
  const libraries = test.depends
    .map(nodes.target)
    .filter(({ kind }) => kind === 'shared_library' || kind === 'shared_module');
  const own = libraries.flatMap((library) => library.outputs.map((path) => dirname(path)));
  return loaderPath(nodes, [...own, ...runtimeLibraryDirs(nodes, test.depends)]);
}

function planTest(nodes: GraphIndex, test: Test): PlannedTest {
  const cwd = test.workdir ?? nodes.graph.buildDir;
  const crossProgram = test.command.slice(0, 1).some((word) => isCrossBuilt(nodes, word));
  return {
    test,
    argv: [
      ...test.command.map((word) => (typeof word === 'string' ? word : word.path)),
      ...test.args.map((word) => argumentText(nodes, word, cwd)),
    ],
    cwd,
    env: [...test.env, ...libraryPath(nodes, test)],
    needsExeWrapper: crossProgram && nodes.graph.toolchains.host.needsExeWrapper,
    usesCrossBuilt: crossProgram || test.args.some((word) => isCrossBuilt(nodes, word)),
  };
}

/** The tests and the benchmarks, in the order that they start. */
export function planTests(graph: Graph): PlannedTest[] {
  const nodes = new GraphIndex(graph);
  return graph.tests.toSorted((a, b) => b.priority - a.priority).map((test) => planTest(nodes, test));
}
