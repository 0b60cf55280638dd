import { isAbsolute } from 'node:path';
import { BuildError, createDiagnostic } from '../../diagnostics/diagnostic.js';
import { isBuildTarget } from '../../graph/graph.js';
import type { CommandWord } from '../../graph/inputs.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, choice, int, many, MISMATCH, oneOf, str, Type } from '../../values/types.js';
import { asBuiltinCall, type BuiltinCall } from '../call.js';
import { toArguments, toCommand } from '../commands/command-words.js';
import { environmentValue } from '../commands/environment.js';
import { program, ProgramObject } from '../commands/program.js';
import { file } from '../files/file.js';
import { buildOutput, TargetObject } from '../files/target-object.js';
import type { Call } from '../module.js';
import { executable } from '../targets/objects.js';

const PROTOCOL_VERSIONS: Readonly<Record<string, string>> = { gtest: '0.55.0', rust: '0.57.0' };

const customOutput = new Type<TargetObject>('custom_tgt | custom_idx', (value) =>
  value instanceof TargetObject && value.node.kind === 'custom' ? (value as TargetObject) : MISMATCH,
);

const protocol = choice('exitcode', 'tap', 'gtest', 'rust').map((name, { notices, argument }) => {
  const since = PROTOCOL_VERSIONS[name];
  if (since) notices.usesNewFeature(`the test protocol '${name}'`, since, argument);
  return name;
});

const BENCHMARK = signature({
  doc: 'Declares a benchmark: a test that runs alone, and only under `kaon test --benchmark`.',
  positional: { name: str, executable: oneOf(executable, program, file, customOutput.since('1.4.0')) },
  keywords: {
    args: many(oneOf(str, file, buildOutput, program.since('1.6.0'))),
    depends: many(oneOf(buildOutput, program.since('1.11.2')))
      .since('0.46.0')
      .doc('Targets to build first, beyond those in the command.'),
    env: environmentValue.default([]),
    expected_exitcode: int
      .default(0)
      .since('1.11.0')
      .doc("The exit status that means success, under the protocols 'exitcode' and 'gtest'."),
    expected_fail: bool.optional().since('1.11.0').doc('Whether failing counts as success, and passing as failure.'),
    should_fail: bool.optional().deprecated('1.11.0', 'use expected_fail').doc('The same as `expected_fail`.'),
    priority: int.default(0).since('0.52.0').doc('One with a higher number starts earlier.'),
    protocol: protocol.default('exitcode').since('0.50.0').doc('How the program tells its result.'),
    suite: many(str).doc('Labels that `--suite` and `--no-suite` select by.'),
    timeout: int.default(30).doc('The seconds that it may take. Zero or less is no limit.'),
    verbose: bool.default(false).since('0.62.0').doc('Whether its output is shown even without `--verbose`.'),
    workdir: str
      .check((path) => (isAbsolute(path) ? undefined : 'must be an absolute path'))
      .optional()
      .doc('The folder that it runs in. The default is the top of the build folder.'),
  },
});

const TEST = signature({
  ...BENCHMARK,
  doc: 'Declares a test, for `kaon test` to run. Exit status 0 passes, 77 skips, and 99 fails even an expected failure.',
  keywords: {
    ...BENCHMARK.keywords,
    is_parallel: bool.default(true).doc('Whether other tests may run at the same time.'),
  },
});

type TestArgs = Args<typeof BENCHMARK>;

function testName(call: BuiltinCall, name: string): string {
  const usable = name.replaceAll(':', '_');
  if (usable !== name) {
    const message = `a test's name cannot have ':', so '${name}' becomes '${usable}'`;
    call.build.reporter.report({ ...createDiagnostic('warning', message, { span: call.span }), deprecation: true });
  }
  return usable;
}

function suitesOf({ scope }: BuiltinCall, labels: readonly string[]): string[] {
  const project = (scope.place.subproject || scope.info.name).replace(/[ :]/g, '_');
  return labels.length === 0 ? [project] : labels.map((label) => (label === '' ? project : `${project}:${label}`));
}

function commandOf(call: BuiltinCall, { executable }: TestArgs): CommandWord[] {
  if (!(executable instanceof TargetObject) || isBuildTarget(executable.node)) return toCommand(call, [executable]);
  if (executable.outputs.length > 1) {
    call.warn(`'${executable.node.name}' has several outputs, and the first is taken as the program`, {
      notes: ['index the target to say which is meant'],
    });
  }
  return executable.outputs.slice(0, 1);
}

/** As in Meson, a program that was not found adds no word. */
function argumentsOf(call: BuiltinCall, { args }: TestArgs): CommandWord[] {
  return args.flatMap((value) => {
    if (!(value instanceof ProgramObject) || value.isFound) return toArguments([value]);
    call.warn(`the program '${value.name}' was not found, so it is left out of the arguments`, { argument: 'args' });
    return [];
  });
}

function declare(call: BuiltinCall, args: TestArgs, kind: { benchmark: boolean; parallel: boolean }): void {
  if (args.should_fail !== undefined && args.expected_fail !== undefined) {
    throw new BuildError('should_fail and expected_fail mean the same, so give only expected_fail', {
      argument: 'should_fail',
    });
  }
  if (args.timeout <= 0) call.usesNewFeature('a timeout of zero or less', '0.57.0', 'timeout');
  const command = commandOf(call, args);
  const words = argumentsOf(call, args);
  const named = args.depends.flatMap((value) => (value instanceof ProgramObject ? (value.target ?? []) : value));
  const used = [...command, ...words].flatMap((word) =>
    typeof word !== 'string' && word.kind === 'output' ? word.target : [],
  );
  call.build.graph.addTest({
    ...kind,
    span: call.span,
    name: testName(call, args.name),
    project: call.scope.place.id,
    suites: suitesOf(call, args.suite),
    command,
    args: words,
    depends: [...new Set([...named.map(({ node }) => node.id), ...used])],
    env: args.env,
    workdir: args.workdir,
    timeout: args.timeout,
    protocol: args.protocol,
    priority: args.priority,
    expectedFail: args.expected_fail ?? args.should_fail ?? false,
    expectedExitcode: args.expected_exitcode,
    verbose: args.verbose,
  });
}

export const TEST_KEYWORDS = TEST.keywords;

/** Declares a test as `test()` would. */
export function addTest(call: Call, args: Args<typeof TEST>): void {
  declare(asBuiltinCall(call), args, { benchmark: false, parallel: args.is_parallel });
}

export class TestFunctions {
  @typedKwargs(TEST)
  test(call: BuiltinCall, args: Args<typeof TEST>): void {
    addTest(call, args);
  }

  @typedKwargs(BENCHMARK)
  benchmark(call: BuiltinCall, args: TestArgs): void {
    declare(call, args, { benchmark: true, parallel: false });
  }
}
