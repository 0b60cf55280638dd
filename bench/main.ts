import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import fs from 'fs-extra';
import { splitWords } from '../src/host/shell-words.js';
import { interleave, measure, type Contender } from './measure.js';
import { TABLE_HEAD, tableRows } from './report.js';
import { WORKLOADS } from './workloads.js';

type Named = readonly (readonly [name: string, words: readonly string[]])[];

interface Options {
  readonly peer: Named;
  readonly project: Named;
  readonly only?: string;
  readonly runs: number;
  readonly scale: number;
}

const KAON = [process.execPath, resolve(import.meta.dirname, '../dist/cli.cjs')];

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

function run({ peer, project, only, runs, scale }: Options, scratch: string): void {
  const isWanted = (name: string): boolean => only?.split(',').includes(name) ?? true;
  const generated = Object.entries(WORKLOADS).filter(([name]) => isWanted(name));
  for (const [name, write] of generated) write(join(scratch, name), scale);
  const inputs: Named = [
    ...generated.map(([name]) => [name, [join(scratch, name)]] as const),
    ...project.filter(([name]) => isWanted(name)),
  ];
  console.log(TABLE_HEAD);
  for (const [input, words] of inputs) {
    const contenders = [['kaon', KAON] as const, ...peer].map(([name, tool]) => coldSetup(scratch, name, tool, words));
    const results = interleave(contenders, runs);
    console.log(tableRows(input, results));
    const own = results.get('kaon');
    if (typeof own === 'string') throw new Error(`kaon fails on ${input}:\n${own}`);
  }
}

const options = new Command('npm run bench --')
  .description('Times a cold `setup` under kaon and under each peer, in turn.')
  .option('--peer <NAME=COMMAND>', 'a tool that takes `setup BUILDDIR SOURCEDIR`', addNamed, [])
  .option('--project <NAME=DIR ARGS>', 'one more input, with any arguments for setup', addNamed, [])
  .option('--only <names>', 'the inputs to run, with commas')
  .option('--runs <count>', 'samples for each tool, after one that warms the disk cache', positive, 5)
  .option('--scale <factor>', 'multiplies the size of eval and wide', positive, 1)
  .parse()
  .opts<Options>();

const scratch = fs.mkdtempSync(join(tmpdir(), 'kaon-bench-'));
try {
  run(options, scratch);
} finally {
  fs.removeSync(scratch);
}
