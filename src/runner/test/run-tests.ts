import { basename, join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Graph } from '../../graph/graph.js';
import { GraphIndex } from '../../graph/lookup.js';
import type { Host } from '../../host/host.js';
import { findOnPath } from '../../host/search-path.js';
import { loadBuildFolder } from '../../setup/build-folder.js';
import { JobQueue, type Job } from '../job-queue.js';
import { regenerate, runNinja } from '../ninja.js';
import { goalsOf } from '../target-names.js';
import type { RunContext } from '../output.js';
import { ConsoleReport } from './console-report.js';
import { executeTest } from './execute.js';
import { createInvocation, wrapperOf, type Invocation } from './invocation.js';
import { TestLogs } from './logs.js';
import type { TestRequest } from './request.js';
import { Scoreboard } from './scoreboard.js';
import { withScriptSettings } from './script-settings.js';
import { selectTests, type SelectedTest } from './selection.js';

/** `git bisect run` skips a commit on this status. */
const CANNOT_BUILD_STATUS = 125;

/** Builds what the tests need, and no more. */
async function buildFor(
  host: Host,
  graph: Graph,
  request: TestRequest,
  tests: readonly SelectedTest[],
): Promise<number> {
  const isAll = tests.length === graph.tests.filter((test) => test.benchmark === request.benchmark).length;
  if (isAll) return runNinja(host, graph.buildDir, [`meson-${request.benchmark ? 'benchmark' : 'test'}-prereq`]);
  const goals = goalsOf(
    graph,
    tests.flatMap(({ test }) => test.depends),
  );
  return goals.length > 0 ? runNinja(host, graph.buildDir, goals) : 0;
}

function checkWrappers(host: Host, request: TestRequest, tests: readonly SelectedTest[]): void {
  for (const program of new Set(tests.flatMap((test) => wrapperOf(request, test).slice(0, 1)))) {
    // A path is relative to the folder of each test, so only running it tells.
    if (!program.includes('/') && !findOnPath(host, program)) {
      throw new BuildError(`cannot find '${program}', which the tests are to run under`);
    }
  }
}

function logBase({ buildDir }: Graph, { logbase, wrapper, setup }: TestRequest): string {
  const variant = wrapper[0] === undefined ? setup?.replaceAll(':', '_') : basename(wrapper[0]);
  return join(buildDir, 'meson-logs', variant ? `${logbase}-${variant.replaceAll(' ', '_')}` : logbase);
}

async function runSelected(
  { host, output }: RunContext,
  graph: Graph,
  request: TestRequest,
  tests: readonly SelectedTest[],
): Promise<number> {
  const board = new Scoreboard(
    tests.map(({ label }) => label),
    tests.length * request.repeat,
  );
  const report = new ConsoleReport(output, request, board);
  const logs = request.interactive || request.gdb ? undefined : new TestLogs(host, logBase(graph, request), board);
  const queue = new JobQueue(request.jobs);

  const run = async (invocation: Invocation, signal: AbortSignal): Promise<void> => {
    report.started(invocation);
    const result = await executeTest(host, invocation, {
      signal,
      splitStreams: request.splitStreams,
      onOutput: report.showsLive(invocation) ? (text) => report.liveOutput(text) : undefined,
      onSubtest: (subtest) => report.subtest(invocation, subtest),
    });
    board.record(result);
    logs?.record(result);
    report.finished(result);
    const failures = board.failures.length;
    if (request.maxfail > 0 && failures >= request.maxfail) queue.abort();
    else if (request.repeat > 1 && failures > 0) queue.drain();
  };
  function* jobs(): Iterable<Job> {
    for (let iteration = 1; iteration <= request.repeat; iteration++) {
      for (const test of tests) {
        const invocation = createInvocation(graph, host.env, request, test, iteration);
        const { exclusive, interactive } = invocation;
        yield { exclusive, ownsTerminal: interactive, run: (signal) => run(invocation, signal) };
      }
    }
  }

  try {
    await queue.run(jobs());
  } finally {
    logs?.close();
  }
  report.summarize(logs?.text.path);
  return board.failures.length > 0 || queue.interrupted ? 1 : 0;
}

/** Runs or lists the tests of a build folder, and gives the exit status. */
export async function runTests(context: RunContext, request: TestRequest): Promise<number> {
  const { host, output } = context;
  const cannotBuild = (): number => {
    output.errorLine('The build failed, so no test ran.');
    return CANNOT_BUILD_STATUS;
  };
  let graph = loadBuildFolder(host, request.buildDir);
  if (request.rebuild) {
    const state = await regenerate(host, graph.buildDir);
    if (state === 'failed') return cannotBuild();
    if (state === 'renewed') graph = loadBuildFolder(host, request.buildDir);
  }

  const isEmpty = !graph.tests.some((test) => test.benchmark === request.benchmark);
  const tests = isEmpty ? [] : selectTests(graph, request);
  if (tests.length === 0) {
    // A list on standard output holds nothing but tests.
    const message = isEmpty ? 'No tests defined.' : 'No suitable tests defined.';
    if (request.list) output.errorLine(message);
    else output.line(message);
    return request.list ? 1 : 0;
  }
  if (request.list) {
    for (const { label } of tests) output.line(label);
    return 0;
  }
  checkWrappers(host, request, tests);
  if (request.rebuild && (await buildFor(host, graph, request, tests)) !== 0) return cannotBuild();
  const nodes = new GraphIndex(graph);
  const complete = tests.map((test) => withScriptSettings(host, nodes, test));
  return runSelected(context, graph, request, complete);
}
