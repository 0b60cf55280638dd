import { resolve } from 'node:path';
import fs from 'fs-extra';
import { interleave, type Contender } from './measure.js';
import { rowsOf } from './report.js';
import { noResults, readResults, withComparison, type Comparison, type Results } from './results.js';

/** Names with their words: of a command, or of a source folder and the flags to set it up with. */
export type Named = readonly (readonly [name: string, words: readonly string[]])[];

/** How long a sample takes. Short ones are noisy and cheap, so more are taken. */
export type Length = 'short' | 'usual' | 'long';

const SHORT_RUNS_FACTOR = 4;
const MOST_LONG_RUNS = 3;

/** One run of the benchmark. It saves its results as they come, so that a run that is stopped loses little. */
export class Session {
  readonly kaon: readonly string[] = [process.execPath, resolve(import.meta.dirname, '../dist/cli.cjs')];
  results: Results;

  constructor(
    readonly scratch: string,
    private readonly runs: number,
    private readonly file: string | undefined,
  ) {
    this.results = file === undefined ? noResults() : readResults(file);
  }

  /** The benchmark goes on after a failure, and ends with status 1 if that was kaon's. */
  compare(
    input: string,
    contenders: readonly Contender[],
    length: Length = 'usual',
    kind: Comparison['kind'] = 'other',
  ): void {
    const { machine } = noResults();
    if (this.results.machine !== machine)
      throw new Error(`${this.file} is from ${this.results.machine}, not ${machine}`);
    const runs = { short: this.runs * SHORT_RUNS_FACTOR, usual: this.runs, long: Math.min(this.runs, MOST_LONG_RUNS) };
    const comparison = { input, kind, series: interleave(contenders, runs[length]) };
    for (const { tool, failure } of comparison.series) {
      if (failure === undefined) continue;
      console.error(`${tool} fails on ${input}:\n${failure.slice(-1000)}`);
      if (tool.startsWith('kaon')) process.exitCode = 1;
    }
    console.error(rowsOf(comparison).join('\n'));
    this.results = withComparison(this.results, comparison);
    if (this.file !== undefined) fs.outputJsonSync(this.file, this.results);
  }
}
