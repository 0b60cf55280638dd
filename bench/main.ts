import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { pythonSource } from '../scripts/python-source.js';
import { splitWords } from '../src/host/shell-words.js';
import { kconfigContenders } from './kconfig.js';
import { interleave, measure, type Contender } from './measure.js';
import { layOutNumpyCpu, numpyMeson } from './numpy-cpu.js';
import { TABLE_HEAD, tableRows } from './report.js';
import { timeRustBuilds, timeRustSetup } from './rust.js';
import { timeVendoring } from './vendor.js';
import { WORKLOADS } from './workloads.js';

type Named = readonly (readonly [name: string, words: readonly string[]])[];

interface Options {
  readonly peer: Named;
  readonly project: Named;
  readonly only?: string;
  readonly runs: number;
  readonly scale: number;
  readonly rustBuild: string;
  readonly rustSetup: string;
}

const CLI = resolve(import.meta.dirname, '../dist/cli.cjs');
const KAON = [process.execPath, CLI];

function addNamed(text: string, earlier: Named): Named {
  const [, name, words] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined || words === undefined) throw new InvalidArgumentError('It must have the form NAME=…');
  return [...earlier, [name, splitWords(words)]];
}

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

/** A cold setup: a new build folder and an empty cache each time. */
function coldSetup(scratch: string, name: string, tool: readonly string[], project: readonly string[]): Contender {
  const [buildDir, cacheDir] = [join(scratch, 'build'), join(scratch, 'cache')];
  return {
    name,
    sample: () => {
      for (const folder of [buildDir, cacheDir]) fs.removeSync(folder);
      return measure([...tool, 'setup', buildDir, ...project], { XDG_CACHE_HOME: cacheDir });
    },
  };
}

/** An input prepares itself only when it is run. It gives the words after the build folder, and the tools to compare. */
type Input = () => { readonly words: readonly string[]; readonly peers: Named };

function inputsOf({ peer: peers, project, scale }: Options, scratch: string): Map<string, Input> {
  const inputs = new Map<string, Input>();
  for (const [name, write] of Object.entries(WORKLOADS)) {
    inputs.set(name, () => {
      write(join(scratch, name), scale);
      return { words: [join(scratch, name)], peers };
    });
  }
  // Only NumPy's own Meson has the features module.
  const numpyPeers = (): Named => [["NumPy's Meson", numpyMeson(pythonSource('numpy'))]];
  inputs.set('numpy-cpu', () => {
    layOutNumpyCpu(pythonSource('numpy'), join(scratch, 'numpy-cpu'));
    return { words: [join(scratch, 'numpy-cpu')], peers: numpyPeers() };
  });
  inputs.set('numpy', () => ({ words: [pythonSource('numpy')], peers: numpyPeers() }));
  for (const [name, words] of project) inputs.set(name, () => ({ words, peers }));
  return inputs;
}

function timeSetup(name: string, input: Input, runs: number, scratch: string): void {
  const { words, peers } = input();
  const contenders = [['kaon', KAON] as const, ...peers].map(([tool, command]) =>
    coldSetup(scratch, tool, command, words),
  );
  const results = interleave(contenders, runs);
  console.log(tableRows(name, results));
  const own = results.get('kaon');
  if (typeof own === 'string') throw new Error(`kaon fails on ${name}:\n${own}`);
}

/** The program times a dispatched call and a call through a function pointer, in turn. */
function timeDispatchedCall(scratch: string): void {
  const buildDir = join(scratch, 'dispatch-call');
  execaSync(process.execPath, [CLI, 'setup', buildDir, join(import.meta.dirname, 'dispatch-call')]);
  execaSync(process.execPath, [CLI, 'compile', '-C', buildDir]);
  console.log(`\n${execaSync(join(buildDir, 'dispatch-call')).stdout}`);
}

function run(options: Options, scratch: string): void {
  const inputs = inputsOf(options, scratch);
  const known = [...inputs.keys(), 'rust-setup', 'rust-build', 'kconfig', 'vendor', 'dispatch-call'];
  const wanted =
    options.only?.split(',').flatMap((name) => (name === 'rust' ? ['rust-setup', 'rust-build'] : name)) ?? known;
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`there is no input '${unknown}'; there are ${known.join(', ')}`);
  console.log(TABLE_HEAD);
  for (const [name, input] of inputs) if (wanted.includes(name)) timeSetup(name, input, options.runs, scratch);
  if (wanted.includes('rust-setup')) timeRustSetup(KAON, options.rustSetup, options.runs, scratch);
  if (wanted.includes('rust-build')) timeRustBuilds(KAON, options.rustBuild, options.runs, scratch);
  if (wanted.includes('kconfig'))
    console.log(tableRows('kconfig', interleave(kconfigContenders(KAON, scratch), options.runs)));
  if (wanted.includes('vendor')) timeVendoring(KAON, options.rustBuild, options.runs, scratch);
  if (wanted.includes('dispatch-call')) timeDispatchedCall(scratch);
}

const options = new Command('npm run bench --')
  .description('Times a cold `setup` under kaon and under each peer, in turn.')
  .option('--peer <NAME=COMMAND>', 'a tool that takes `setup BUILDDIR SOURCEDIR`', addNamed, [])
  .option('--project <NAME=DIR ARGS>', 'one more input, with any arguments for setup', addNamed, [])
  .option('--only <names>', 'the inputs to run, with commas; `rust` is rust-setup and rust-build')
  .option('--runs <count>', 'samples for each tool, after one that warms the disk cache', positive, 5)
  .option('--scale <factor>', 'multiplies the size of eval and wide', positive, 1)
  .option(
    '--rust-build <input>',
    "the Cargo workspace to build and vendor: a folder, or a crate's NAME@VERSION",
    'ripgrep@15.1.0',
  )
  .option('--rust-setup <input>', 'the same, to set up', 'bat@0.25.0')
  .parse()
  .opts<Options>();

const scratch = fs.mkdtempSync(join(tmpdir(), 'kaon-bench-'));
try {
  run(options, scratch);
} finally {
  fs.removeSync(scratch);
}
