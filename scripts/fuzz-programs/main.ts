// Runs random programs in kaon and in Meson, and compares what they print: npm run fuzz-programs -- --count 5000

import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { Random } from '../random.js';
import { ProgramWriter } from './writer.js';

/** Meson starts slowly, so each program is a subproject, and one setup runs many. */
const BATCH = 200;
const KAON = [process.execPath, resolve(import.meta.dirname, '../../dist/cli.cjs')];

const { count, seed, meson } = new Command()
  .option('--count <number>', 'how many programs', Number, 1000)
  .option('--seed <number>', 'the same seed gives the same programs', Number, 1)
  .option('--meson <program>', 'Meson 1.12.0', 'meson')
  .parse()
  .opts<{ count: number; seed: number; meson: string }>();
const root = fs.mkdtempSync(join(tmpdir(), 'kaon-programs-'));

interface Outcome {
  /** The last is `ends`, unless there was an error. */
  readonly lines: readonly string[];
  /** The tool itself broke down. */
  readonly crashed: boolean;
}

function driver(tags: readonly string[]): string {
  const run = (tag: string): string =>
    `message('${tag} starts')\ntestcase expect_error('(?s).*', how: 're')\n  subproject('${tag}')\n  error('none')\nendtestcase\n`;
  return `project('programs')\n${tags.map(run).join('')}`;
}

/** A crash ends the whole setup, so the programs after it get another. */
function outcomesOf([program = '', ...args]: readonly string[], tags: readonly string[]): Outcome[] {
  if (tags.length === 0) return [];
  fs.outputFileSync(join(root, 'meson.build'), driver(tags));
  fs.removeSync(join(root, 'build'));
  const env = { MESON_RUNNING_IN_PROJECT_TESTS: '1', PYTHONUTF8: '1', NO_COLOR: '1' };
  const { stdout, failed, message } = execaSync(program, [...args, 'setup', '--backend=none', 'build'], {
    cwd: root,
    env,
    reject: false,
  });
  const printed = new Map<string, string[]>();
  for (const [, tag = '', line = ''] of stdout.matchAll(/Message: (p\d+) ([^\n]*)/g)) {
    // Meson prints a value that has an object inside it as Python does, with the object's address.
    const value = /<disabler>|Disabler object at/.test(line) ? 'a value with a disabler' : line;
    printed.set(tag, line === 'starts' ? [] : [...(printed.get(tag) ?? []), value]);
  }
  if (printed.size === 0) throw new Error(message);
  const outcomes = [...printed.values()].map((lines, at) => ({ lines, crashed: failed && at === printed.size - 1 }));
  return [...outcomes, ...outcomesOf([program, ...args], tags.slice(printed.size))];
}

const tally = { agree: 0, withError: 0, values: 0, differ: 0 };

function compare(tag: string, ours: Outcome, theirs: Outcome): void {
  const at = [...theirs.lines, undefined].findIndex((line, index) => line !== ours.lines[index]);
  if (at < 0 && !ours.crashed) {
    const ends = theirs.lines.at(-1) === 'ends';
    tally.agree++;
    tally.withError += Number(!ends);
    tally.values += theirs.lines.length - Number(ends);
    return fs.removeSync(join(root, 'subprojects', tag));
  }
  tally.differ++;
  const shown = ({ lines, crashed }: Outcome): string => lines[at] ?? (crashed ? 'a crash' : 'an error');
  console.error(`${join(root, 'subprojects', tag)}, line ${at + 1} of the output`);
  console.error(`  kaon:  ${shown(ours)}\n  Meson: ${shown(theirs)}`);
}

for (let start = 0; start < count; start += BATCH) {
  const tags = Array.from({ length: Math.min(BATCH, count - start) }, (_, at) => {
    const tag = `p${start + at}`;
    const text = new ProgramWriter(new Random(seed, start + at), tag).write();
    fs.outputFileSync(join(root, 'subprojects', tag, 'meson.build'), text);
    return tag;
  });
  const [ours, theirs] = [outcomesOf(KAON, tags), outcomesOf([meson], tags)];
  tags.forEach((tag, at) => compare(tag, ours[at] as Outcome, theirs[at] as Outcome));
}
if (tally.differ === 0) fs.removeSync(root);
console.log(
  `${tally.agree} programs agree, on ${tally.values} values and ${tally.withError} errors; ${tally.differ} differ`,
);
process.exitCode = tally.differ > 0 ? 1 : 0;
