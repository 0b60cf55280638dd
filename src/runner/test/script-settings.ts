// What Cargo build scripts ask of a program's environment. It is known only once they have run.

import { isBuildTarget } from '../../graph/graph.js';
import type { EnvironmentChange, OutputInput } from '../../graph/inputs.js';
import type { GraphIndex } from '../../graph/lookup.js';
import type { Host } from '../../host/host.js';
import { isWithin } from '../../host/paths.js';
import { readText } from '../../host/text.js';
import { loaderPath, type PlannedTest } from '../../planner/tests.js';

/** Adds the `rustc-env` variables of the test's package, and the folders of the libraries that scripts have built. */
export function withScriptSettings<T extends PlannedTest>(host: Host, nodes: GraphIndex, planned: T): T {
  const [word] = planned.test.command;
  const program = typeof word === 'object' && word.kind === 'output' ? nodes.target(word.target) : undefined;
  if (!program || !isBuildTarget(program)) return planned;
  const linesOf = (file?: OutputInput): string[] => (file && readText(host, file.path)?.match(/[^\n]+/g)) ?? [];

  const linked = new Set([program]);
  for (const { linkWith, linkWhole } of linked) {
    const libraries = [...linkWith, ...linkWhole].map(({ target }) => nodes.target(target));
    for (const library of libraries.filter(isBuildTarget)) linked.add(library);
  }
  const folders = [...linked]
    .flatMap(({ crate }) => linesOf(crate?.late?.usersArgs))
    .map((argument) => argument.replace(/^-L(\w+=)?/, ''))
    .filter((folder) => isWithin(nodes.graph.buildDir, folder));
  const variables = linesOf(program.crate?.late?.env).map((line): EnvironmentChange => {
    const at = line.indexOf('=');
    return { method: 'set', name: line.slice(0, at), values: [line.slice(at + 1)], separator: ':' };
  });
  return { ...planned, env: [...variables, ...planned.env, ...loaderPath(nodes, folders)] };
}
