import { applyEnvironment } from '../../graph/environment.js';
import type { Graph } from '../../graph/graph.js';

/** The content of `intro-tests.json` or `intro-benchmarks.json`. */
export function describeTests(graph: Graph, benchmarks: boolean): object[] {
  return graph.tests
    .filter((test) => test.benchmark === benchmarks)
    .map((test) => ({
      cmd: [...test.command, ...test.args].map((word) => (typeof word === 'string' ? word : word.path)),
      env: applyEnvironment({}, test.env),
      name: test.name,
      workdir: test.workdir ?? null,
      timeout: test.timeout,
      suite: test.suites,
      is_parallel: test.parallel,
      priority: test.priority,
      protocol: test.protocol,
      depends: test.depends,
      extra_paths: [],
    }));
}
