// Gives every parser seeded mutations of real files: npm run fuzz -- --count 100000 FOLDER...

import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { FORMATS } from './formats.js';
import { fuzz, type FuzzRequest } from './run.js';

const command = new Command()
  .argument('[folders...]', 'where to look for files to mutate', ['test cases', 'examples'])
  .option('--count <number>', 'how many mutations', Number, 10_000)
  .option('--seed <number>', 'the same seed and folders give the same mutations', Number, 1)
  .addOption(new Option('--only <formats...>', 'the parsers to run').choices(Object.keys(FORMATS)))
  .option('--stretch-rate <share>', 'how often a few characters are repeated 50,000 times', Number, 0.005)
  .option('--hang-ms <number>', 'an input that takes longer is a hang', Number, 20_000)
  .parse();

let folder: string | undefined;
let faults = 0;
const request = { ...command.opts<FuzzRequest>(), folders: command.processedArgs[0] as string[] };
const tallies = fuzz(request, ({ format, origin, input, cause }) => {
  const saved = join((folder ??= mkdtempSync(join(tmpdir(), 'kaon-fuzz-'))), `${++faults}-${format}`);
  writeFileSync(saved, input);
  const lines = cause.split('\n').slice(0, 5);
  console.error(`${saved}, from ${origin}:\n${lines.map((line) => line.slice(0, 200)).join('\n')}\n`);
});

console.table(Object.fromEntries(tallies));
const parsed = [...tallies.values()].reduce((sum, tally) => sum + tally.parsed, 0);
console.log(`${request.count} mutations, of which ${parsed} still parse; ${faults} crashes or hangs`);
process.exitCode = faults > 0 ? 1 : 0;
