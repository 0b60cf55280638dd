import { Option } from 'commander';
import type { Host } from '../../host/host.js';
import type { TestRequest } from '../../runner/test/request.js';
import { runTests } from '../../runner/test/run-tests.js';
import { decimal, integer, positiveInteger, repeated, shellWords, slice, type Subcommand } from '../subcommand.js';

type Renamed = 'buildDir' | 'names' | 'suites' | 'excludeNames' | 'excludeSuites' | 'jobs' | 'splitStreams';

interface Flags extends Omit<TestRequest, Renamed | 'wrapper' | 'testArgs'> {
  readonly C: string;
  readonly suite?: readonly string[];
  readonly noSuite?: readonly string[];
  readonly exclude?: readonly string[];
  readonly numProcesses?: number;
  readonly stdsplit: boolean;
  readonly wrapper?: readonly string[];
  readonly testArgs?: readonly string[];
}

function defaultJobs({ env, cpuCount }: Host): number {
  const text = env['MESON_NUM_PROCESSES'] ?? env['MESON_TESTTHREADS'] ?? '0';
  return /^\s*\d+\s*$/.test(text) ? Number(text) || cpuCount : 1;
}

/** Commander would take `--no-suite` for the opposite of `--suite`. */
function noSuiteOption(): Option {
  const option = new Option('--no-suite <suite>', 'leave out this suite').argParser(repeated);
  option.negate = false;
  return option;
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('[names...]', "tests to run, as NAME, PROJECT:NAME or 'PROJECT:', with shell wildcards")
      .option('-C <folder>', 'the build folder', '.')
      .option('--list', 'print the tests, and run none', false)
      .option('--benchmark', 'run the benchmarks in place of the tests', false)
      .option('--suite <suite>', 'run only this suite', repeated)
      .addOption(noSuiteOption())
      .option('--exclude <name>', 'leave out this test', repeated)
      .option('--slice <i/n>', 'deal the tests into N slices, and run slice I', slice)
      .option('--setup <name>', 'use this test setup')
      .option('--no-rebuild', 'do not build first')
      .option('-j, --num-processes <count>', 'how many tests run at once', positiveInteger)
      .option('--repeat <count>', 'run the tests this many times, or until one fails', positiveInteger, 1)
      .option('-k, --maxfail <count>', 'stop after this many failures; 0 for never', integer, 0)
      .option('-t, --timeout-multiplier <factor>', 'scale every timeout; 0 for no limit', decimal)
      .option('--wrapper <command>', 'run each test under this command', shellWords)
      .option('--test-args <words>', 'add these arguments to each test', shellWords)
      .addOption(new Option('--gdb', 'run each test under GDB').default(false).conflicts('wrapper'))
      .option('--gdb-path <program>', 'the debugger for --gdb', 'gdb')
      .option('-i, --interactive', 'give each test the terminal', false)
      .option('-v, --verbose', 'show the command and the output of every test', false)
      .addOption(new Option('-q, --quiet', 'do not list the tests that pass').default(false).conflicts('verbose'))
      .option('--print-errorlogs', 'show the output of the tests that fail', false)
      .option('--max-lines <count>', 'how many lines of that output are shown', integer, 100)
      .option('--no-stdsplit', 'log standard error as part of standard output')
      .option('--logbase <name>', 'the name of the logs in meson-logs', 'testlog');
  },
  run: (context, flags, names) =>
    runTests(context, {
      ...flags,
      names,
      buildDir: flags.C,
      suites: flags.suite ?? [],
      excludeSuites: flags.noSuite ?? [],
      excludeNames: flags.exclude ?? [],
      jobs: flags.numProcesses ?? defaultJobs(context.host),
      splitStreams: flags.stdsplit,
      wrapper: flags.wrapper ?? [],
      testArgs: flags.testArgs ?? [],
    }),
};
