import { applyEnvironment } from '../../graph/environment.js';
import type { PlannedTest } from '../../planner/tests.js';

/** The content of `intro-tests.json` or `intro-benchmarks.json`. */
export function describeTests(tests: readonly PlannedTest[], benchmarks: boolean): object[] {
  return tests
    .filter(({ test }) => test.benchmark === benchmarks)
    .map(({ test, argv, env }) => ({
      cmd: argv,
      env: applyEnvironment({}, env),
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
