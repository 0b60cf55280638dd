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

const ENVIRONMENT = {
  PATH,
  // Node takes 40 ms to read extra certificates.
  NODE_EXTRA_CA_CERTS: undefined,
  // A compiler's cache would answer from an earlier run. A compiler that is named gets no launcher.
  CC: process.env['CC'] ?? 'cc',
  CXX: process.env['CXX'] ?? 'c++',
  CCACHE_DISABLE: '1',
  RUSTC_WRAPPER: undefined,
  KAON_CHECK_CACHE: undefined,
};

/** Bash keeps the time, to the millisecond and without what Node takes to start a process. GNU time gives the memory. */
const TIMED = `TIMEFORMAT='%3R %3U %3S'
type -P time >/dev/null || exit
{ time command time --format=%M --append --output="$0" "$@" 2>&1; } 2>>"$0"`;

/** Runs a command. Gives its output in place of a sample when it fails. */
export function measure(argv: readonly string[], env: Record<string, string | undefined> = {}): Sample | string {
  const usage = join(tmpdir(), `kaon-bench-${process.pid}.txt`);
  const result = execaSync('bash', ['-c', TIMED, usage, ...argv], { env: { ...ENVIRONMENT, ...env }, reject: false });
  if (!fs.existsSync(usage)) throw new Error("the benchmark needs Bash and GNU time (Debian's package 'time')");
  const figures = fs.readFileSync(usage, 'utf8').replaceAll(',', '.').split(/\s/).map(Number);
  fs.removeSync(usage);
  const [kilobytes = 0, seconds = 0, user = 0, system = 0] = figures;
  return result.failed ? result.stdout : { seconds, cpuSeconds: user + system, peakMegabytes: kilobytes / 1024 };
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

/** The samples of one contender, or its output if it failed. */
export interface Series {
  readonly tool: string;
  readonly samples: readonly Sample[];
  readonly failure?: string;
}

/** A first run only warms the disk cache, unless it takes so long that this cannot matter. */
const LONGEST_WARM_UP_SECONDS = 2;

/** Samples the contenders in turn, round after round, so that a drift in the machine's speed hits all alike. */
export function interleave(contenders: readonly Contender[], runs: number): Series[] {
  const taken = contenders.map((contender) => ({ contender, samples: [] as Sample[], failure: '' }));
  for (let round = 0; round <= runs; round++) {
    for (const entry of taken.filter(({ samples, failure }) => samples.length < runs && !failure)) {
      const sample = entry.contender.sample();
      if (typeof sample === 'string') entry.failure = sample || 'it printed nothing';
      else if (round > 0 || sample.seconds > LONGEST_WARM_UP_SECONDS) entry.samples.push(sample);
    }
  }
  return taken.map(({ contender: { name: tool }, samples, failure }) =>
    failure ? { tool, samples: [], failure } : { tool, samples },
  );
}

/** A contender that takes a step, untimed, before each sample. */
export function after(name: string, step: () => unknown, sample: Contender['sample']): Contender {
  return {
    name,
    sample: () => {
      step();
      return sample();
    },
  };
}
