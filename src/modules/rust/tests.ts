import {
  addTest,
  BuildError,
  buildTarget,
  choice,
  declareHarness,
  declareRustdoc,
  isCrateTarget,
  many,
  signature,
  str,
  TEST_KEYWORDS,
  EXECUTABLE_KEYWORDS,
  type Args,
  type BuildTargetObject,
  type Call,
  type CrateTarget,
} from '../../interpreter/module-api.js';
import { rustInstallation } from './compiler.js';

const { dependencies, link_with, link_whole } = EXECUTABLE_KEYWORDS;

export const TEST = signature({
  doc: 'Builds the `#[test]` functions of a Rust target as a program of this name, and declares a test that runs it.',
  positional: { name: str, target: buildTarget },
  keywords: {
    ...TEST_KEYWORDS,
    is_parallel: TEST_KEYWORDS.is_parallel.default(false),
    protocol: choice('rust').default('rust'),
    dependencies: dependencies.doc('Dependencies that only the tests have.'),
    link_with: link_with.since('1.2.0'),
    link_whole: link_whole.since('1.8.0'),
    rust_args: many(str).since('1.2.0'),
  },
});

export const DOCTEST = signature({
  ...TEST,
  doc: 'Declares a test that runs the examples in the documentation of a Rust library.',
  since: '1.8.0',
});

type TestArgs = Args<typeof TEST>;

/** The results are read from the harness's output, so it must have this form. */
const FORMAT = ['--format', 'pretty'];

function crateOf({ node }: BuildTargetObject): CrateTarget {
  if (isCrateTarget(node)) return node;
  throw new BuildError(`'${node.name}' has no Rust sources`, { argument: 1 });
}

function harnessArguments(call: Call, { args }: TestArgs): TestArgs['args'] {
  const isFixed = (arg: unknown): boolean => typeof arg === 'string' && /^--(test$|format(=|$))/.test(arg);
  if (args.some(isFixed)) call.warn(`${call.name}() passes --test and --format by itself`, { argument: 'args' });
  return args.filter((arg, index) => !isFixed(arg) && args[index - 1] !== '--format');
}

export function addUnitTests(call: Call, args: TestArgs): void {
  const executable = declareHarness(call, crateOf(args.target), args);
  addTest(call, { ...args, executable, args: [...harnessArguments(call, args), '--test', ...FORMAT] });
}

export function addDocTests(call: Call, args: TestArgs): void {
  const { project } = call;
  const library = crateOf(args.target);
  if (!['rlib', 'dylib', 'proc-macro'].includes(library.crate.type)) {
    throw new BuildError(`'${library.name}' is not a library that other crates can use, so its examples cannot run`, {
      argument: 1,
    });
  }
  const words = harnessArguments(call, args).map((arg) => {
    if (typeof arg === 'string' && !/\s/.test(arg)) return arg;
    throw new BuildError('rustdoc passes on only strings without spaces', { argument: 'args' });
  });
  const native = library.machine === 'build';
  if (!rustInstallation(call, native).rustdoc) {
    throw new BuildError('rustdoc was not found', {
      notes: ["install it, or name it with RUSTDOC or 'rustdoc' in a machine file"],
    });
  }
  if (!native && project.isCross && project.invokeMethod('meson', 'can_run_host_binaries') !== true)
    return project.log.status(`Doctest ${args.name} skipped: the host machine's programs cannot run here`);
  const executable = declareRustdoc(call, library, { ...args, test: true });
  addTest(call, { ...args, executable, args: [`--test-args=${[...words, ...FORMAT].join(' ')}`] });
}
