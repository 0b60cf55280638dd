import { randomInt } from 'node:crypto';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { applyEnvironment } from '../../graph/environment.js';
import type { Graph } from '../../graph/graph.js';
import type { Environment } from '../../host/host.js';
import { joinWords, quoteWord } from '../../host/shell-words.js';
import type { TestRequest } from './request.js';
import type { SelectedTest } from './selection.js';

/** One run of one test. */
export interface Invocation extends Omit<SelectedTest, 'env'> {
  readonly env: Readonly<Record<string, string>>;
  /** The command as a person would type it, with the variables that differ from their own. */
  readonly commandLine: string;
  readonly timeoutMs?: number;
  /** It is built for another machine, and there is no wrapper to run it. */
  readonly cannotRun: boolean;
  /** It gets the terminal. */
  readonly interactive: boolean;
  readonly verbose: boolean;
  readonly exclusive: boolean;
}

const STOP_ON_ERROR = 'halt_on_error=1:abort_on_error=1:print_summary=1';

/** Make memory errors fail a test. Each yields to a value that the user or the test gives. */
function memoryChecks(): Record<string, string> {
  return {
    MALLOC_PERTURB_: String(randomInt(1, 256)),
    ASAN_OPTIONS: STOP_ON_ERROR,
    UBSAN_OPTIONS: `${STOP_ON_ERROR}:print_stacktrace=1`,
    MSAN_OPTIONS: `${STOP_ON_ERROR}:print_stacktrace=1`,
  };
}

/** What goes before the test's own command. */
export function wrapperOf(request: TestRequest, { setup }: SelectedTest): readonly string[] {
  const ofSetup = setup?.wrapper ?? [];
  if (setup && ofSetup.length > 0 && request.wrapper.length > 0) {
    throw new BuildError(`--wrapper cannot be used with the test setup '${setup.name}', which has its own`);
  }
  const wrapper = [...ofSetup, ...request.wrapper];
  if (!request.gdb && !setup?.gdb) return wrapper;
  const unattended = request.repeat > 1 ? ['-ex', 'run', '-ex', 'quit'] : [];
  return [request.gdbPath, '--quiet', ...unattended, '--args', ...wrapper];
}

export function assignmentWords(env: Environment): string[] {
  return Object.entries(env).map(([name, value = '']) => `${name}=${quoteWord(value)}`);
}

/** `iteration` counts from 1. */
export function createInvocation(
  graph: Graph,
  inherited: Environment,
  request: TestRequest,
  selected: SelectedTest,
  iteration: number,
): Invocation {
  const { test, setup, needsExeWrapper, usesCrossBuilt } = selected;
  const { exeWrapper } = graph.toolchains.host;
  const env = applyEnvironment(inherited, [...(setup?.env ?? []), ...selected.env]);
  env['MESON_TEST_ITERATION'] = String(iteration);
  if (usesCrossBuilt && exeWrapper) env['MESON_EXE_WRAPPER'] = joinWords(exeWrapper);
  for (const [name, value] of Object.entries(test.benchmark ? {} : memoryChecks())) env[name] ||= value;

  const emulator = needsExeWrapper ? (exeWrapper ?? []) : [];
  const argv = [...wrapperOf(request, selected), ...emulator, ...selected.argv, ...request.testArgs];
  const changed = Object.fromEntries(Object.entries(env).filter(([name, value]) => inherited[name] !== value));
  const interactive = request.interactive || request.gdb || setup?.gdb === true;
  const multiplier = request.timeoutMultiplier ?? setup?.timeoutMultiplier ?? 1;
  return {
    ...selected,
    argv,
    env,
    commandLine: [...assignmentWords(changed), joinWords(argv)].join(' '),
    timeoutMs: interactive || test.timeout <= 0 || multiplier <= 0 ? undefined : test.timeout * multiplier * 1000,
    cannotRun: needsExeWrapper && !exeWrapper,
    interactive,
    verbose: interactive || request.verbose || test.verbose,
    exclusive: interactive || !test.parallel || request.jobs === 1,
  };
}
