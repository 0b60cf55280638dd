import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';

export interface Sample {
  readonly seconds: number;
  /** Of the command and all its children. */
  readonly cpuSeconds: number;
  /** Of the largest single process. */
  readonly peakMegabytes: number;
}

/** npm puts its own programs first, and its `ninja` starts Node before the real one. */
const PATH = process.env['PATH']
  ?.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

/** Runs a command under GNU time. Gives its output in place of a sample when it fails. */
export function measure(argv: readonly string[], env: Record<string, string | undefined> = {}): Sample | string {
  const usage = join(tmpdir(), `kaon-bench-${process.pid}.txt`);
  const start = performance.now();
  const result = execaSync('time', ['--format=%U %S %M', `--output=${usage}`, ...argv], {
    // Node takes 40 ms to read extra certificates, and ccache would answer a peer's checks from an earlier run.
    env: { PATH, NODE_EXTRA_CA_CERTS: undefined, CCACHE_DISABLE: '1', ...env },
    reject: false,
    all: true,
  });
  const seconds = (performance.now() - start) / 1000;
  if (result.code === 'ENOENT') throw new Error("the benchmark needs GNU time (Debian's package 'time')");
  const [user = 0, system = 0, kilobytes = 0] = fs.readFileSync(usage, 'utf8').split(' ').map(Number);
  fs.removeSync(usage);
  return result.failed ? result.all : { seconds, cpuSeconds: user + system, peakMegabytes: kilobytes / 1024 };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** One way to do the work. It prepares itself, untimed, and then takes one sample. */
export interface Contender {
  readonly name: string;
  sample(): Sample | string;
}

export type Samples = ReadonlyMap<string, readonly Sample[] | string>;

/** Samples the contenders in turn, round after round, so that a drift in the machine's speed hits all alike. */
export function interleave(contenders: readonly Contender[], runs: number, warmUps = 1): Samples {
  const results = new Map<string, Sample[] | string>(contenders.map(({ name }) => [name, []]));
  for (let round = -warmUps; round < runs; round++) {
    for (const contender of contenders) {
      const samples = results.get(contender.name);
      if (!Array.isArray(samples)) continue;
      const sample = contender.sample();
      if (typeof sample === 'string') results.set(contender.name, sample);
      else if (round >= 0) samples.push(sample);
    }
  }
  return results;
}
