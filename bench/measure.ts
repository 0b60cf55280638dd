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

let meter: string | undefined;

function buildMeter(): string {
  const folder = fs.mkdtempSync(join(tmpdir(), 'kaon-meter-'));
  process.on('exit', () => fs.removeSync(folder));
  execaSync('cc', ['-O2', '-o', join(folder, 'meter'), join(import.meta.dirname, 'meter.c')]);
  return join(folder, 'meter');
}

/** Runs a command. Gives its output in place of a sample when it fails. */
export function measure(argv: readonly string[], env: Record<string, string | undefined> = {}): Sample | string {
  meter ??= buildMeter();
  const { failed, stdout, stderr } = execaSync(meter, argv, { env: { ...ENVIRONMENT, ...env }, reject: false });
  const [seconds = 0, cpuSeconds = 0, kilobytes = 0] = stderr.split(' ').map(Number);
  return failed ? stdout : { seconds, cpuSeconds, peakMegabytes: kilobytes / 1024 };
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
