import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { pythonSource } from '../scripts/downloads/python-source.js';
import { splitWords } from '../src/host/shell-words.js';
import { renderChart } from './chart.js';
import { kconfigContenders } from './kconfig.js';
import { measure } from './measure.js';
import { layOutNumpyCpu, numpyMeson } from './numpy-cpu.js';
import { renderTables } from './report.js';
import { timeRustBuilds, timeRustSetup } from './rust.js';
import { Session, type Named } from './session.js';
import { timeGeneratedBuild, timeGrowth, timeSetup, type Input } from './setup.js';
import { timeVendoring } from './vendor.js';
import { evaluation, wide, WORKLOADS, type Workload } from './workloads.js';

interface Options {
  readonly peer: Named;
  readonly project: Named;
  readonly only?: string;
  readonly runs: number;
  readonly build?: string;
  readonly rustBuild: string;
  readonly rustSetup: string;
  readonly results?: string;
  readonly chart?: string;
}

function addNamed(text: string, earlier: Named): Named {
  const [, name, words] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined || words === undefined) throw new InvalidArgumentError('It must have the form NAME=…');
  return [...earlier, [name, splitWords(words)]];
}

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

function written(folder: string, write: Workload, scale: number, peers: Named): Input {
  return {
    kind: 'setup',
    prepare: () => {
      write(folder, scale);
      return { words: [folder], peers };
    },
  };
}

function inputsOf({ peer: peers, project }: Options, scratch: string): Map<string, Input> {
  const inputs = new Map<string, Input>();
  for (const [name, write] of Object.entries(WORKLOADS))
    inputs.set(name, written(join(scratch, name), write, 1, peers));
  // Only NumPy's own Meson has the features module.
  const numpy = (folder: string): ReturnType<Input['prepare']> => ({
    words: [folder],
    peers: [["NumPy's Meson", numpyMeson(pythonSource('numpy'))]],
  });
  inputs.set('numpy-cpu', {
    kind: 'setup',
    prepare: () => {
      layOutNumpyCpu(pythonSource('numpy'), join(scratch, 'numpy-cpu'));
      return numpy(join(scratch, 'numpy-cpu'));
    },
  });
  inputs.set('numpy', { kind: 'setup', length: 'long', prepare: () => numpy(pythonSource('numpy')) });
  for (const [name, words] of project) inputs.set(name, { kind: 'project', prepare: () => ({ words, peers }) });
  return inputs;
}

function named<T>(table: ReadonlyMap<string, T>, name: string): T {
  const entry = table.get(name);
  if (entry === undefined) throw new Error(`there is no input '${name}'; there are ${[...table.keys()].join(', ')}`);
  return entry;
}

/** Times `kaon check` on NumPy against the first peer's start-up. */
function timeCheck(session: Session, peers: Named): void {
  const numpy = pythonSource('numpy');
  const startUps = peers
    .slice(0, 1)
    .map(([name, command]) => ({ name: `${name} --version`, sample: () => measure([...command, '--version']) }));
  const check = { name: 'kaon check', sample: () => measure([...session.kaon, 'check', numpy]) };
  session.compare('numpy: check', [check, ...startUps], 'short');
}

/** The program times a dispatched call and a call through a function pointer, in turn. */
function timeDispatchedCall({ kaon: [node = '', ...cli], scratch }: Session): void {
  const buildDir = join(scratch, 'dispatch-call');
  execaSync(node, [...cli, 'setup', buildDir, join(import.meta.dirname, 'dispatch-call')]);
  execaSync(node, [...cli, 'compile', '-C', buildDir]);
  console.log(`${execaSync(join(buildDir, 'dispatch-call')).stdout}\n`);
}

function tasksOf(options: Options, session: Session): Map<string, () => void> {
  const { kaon, scratch } = session;
  const inputs = inputsOf(options, scratch);
  const built = options.build?.split(',').map((name) => [name, named(inputs, name)] as const) ?? [
    ['a tenth of wide', written(join(scratch, 'wide-tenth'), wide, 0.1, options.peer)],
  ];
  return new Map([
    ...[...inputs].map(([name, input]) => [name, () => timeSetup(session, name, input)] as const),
    ['eval-growth', () => timeGrowth(session, 'eval', evaluation)],
    ['wide-growth', () => timeGrowth(session, 'wide', wide)],
    ['build', () => built.forEach(([name, input]) => timeGeneratedBuild(session, name, input))],
    ['check', () => timeCheck(session, options.peer)],
    ['rust-setup', () => timeRustSetup(session, options.rustSetup)],
    ['rust-build', () => timeRustBuilds(session, options.rustBuild)],
    ['kconfig', () => session.compare('kconfig', kconfigContenders(kaon, scratch))],
    ['vendor', () => timeVendoring(session, options.rustBuild)],
    ['dispatch-call', () => timeDispatchedCall(session)],
  ]);
}

function run(options: Options, session: Session): void {
  const tasks = tasksOf(options, session);
  const groups = new Map([
    ['none', []],
    ['projects', options.project.map(([name]) => name)],
    ['growth', ['eval-growth', 'wide-growth']],
    ['rust', ['rust-setup', 'rust-build']],
  ]);
  const wanted = options.only?.split(',').flatMap((name) => groups.get(name) ?? name) ?? [...tasks.keys()];
  for (const task of wanted.map((name) => named(tasks, name))) task();
  console.log(renderTables(session.results));
  if (options.chart !== undefined) fs.outputFileSync(options.chart, renderChart(session.results));
}

const options = new Command('npm run bench --')
  .description('Times kaon and its peers, in turn, and prints tables in Markdown.')
  .option('--peer <NAME=COMMAND>', 'a tool that takes `setup BUILDDIR SOURCEDIR`; name Meson first', addNamed, [])
  .option('--project <NAME=DIR ARGS>', 'one more input, with any arguments for setup', addNamed, [])
  .option('--only <names>', 'the inputs to run, with commas; `projects`, `growth`, `rust` and `none` are groups')
  .option(
    '--runs <count>',
    'samples for each tool; short tasks take four times as many, long ones at most 3',
    positive,
    5,
  )
  .option('--build <names>', 'the inputs whose generated build is timed, in place of a tenth of wide')
  .option(
    '--rust-build <input>',
    "the Cargo workspace to build and vendor: a folder, or a crate's NAME@VERSION",
    'ripgrep@15.1.0',
  )
  .option('--rust-setup <input>', 'the same, to set up', 'bat@0.25.0')
  .option('--results <file>', 'a JSON file that collects the samples of several runs; the tables show all of them')
  .option('--chart <file>', 'write an SVG chart of the setups')
  .parse()
  .opts<Options>();

const scratch = fs.mkdtempSync(join(tmpdir(), 'kaon-bench-'));
try {
  run(options, new Session(scratch, options.runs, options.results));
} finally {
  fs.removeSync(scratch);
}
