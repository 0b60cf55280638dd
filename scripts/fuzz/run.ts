import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Script } from 'node:vm';
import { BuildError } from '../../src/diagnostics/diagnostic.js';
import { Random } from '../random.js';
import { FORMATS, type Format } from './formats.js';
import { mutateBytes, mutateText } from './mutate.js';

const LARGEST_SAMPLE = 32 * 1024;
const FILES_PER_FORMAT = 3000;

export interface FuzzRequest {
  /** Where the samples are looked for, besides the folder `samples` here. */
  readonly folders: readonly string[];
  readonly count: number;
  readonly seed: number;
  /** Names of `FORMATS`. The default is all. */
  readonly only?: readonly string[];
  /** The share of inputs in which a few characters are repeated 50,000 times. */
  readonly stretchRate: number;
  /** An input that takes longer counts as a hang. */
  readonly hangMs: number;
}

export interface Fault {
  readonly format: string;
  readonly origin: string;
  readonly input: Uint8Array;
  readonly cause: string;
}

export interface Tally {
  samples: number;
  tried: number;
  parsed: number;
}

interface Sample {
  readonly path: string;
  readonly data: string | Buffer;
}

function filesBelow(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isFile() ? [path] : entry.isDirectory() && entry.name !== '.git' ? filesBelow(path) : [];
  });
}

function samplesOf({ files, samples = (text): string[] => [text], bytes }: Format, paths: readonly string[]): Sample[] {
  const own = paths.filter((path) => files.test(path) && statSync(path).size <= LARGEST_SAMPLE);
  const step = Math.ceil(own.length / FILES_PER_FORMAT);
  const chosen = own.filter((_, index) => index % step === 0);
  const all = chosen.flatMap((path): Sample[] =>
    bytes
      ? [{ path, data: bytes(readFileSync(path)) }]
      : samples(readFileSync(path, 'utf8')).map((data) => ({ path, data })),
  );
  return [...new Map(all.filter(({ data }) => data.length > 0).map((sample) => [sample.data, sample])).values()];
}

/** Calls `work` with each index, under a limit of processor time that also stops a regular expression. */
function runWatched(count: number, limitMs: number, work: (index: number) => void, onHang: () => void): void {
  const script = new Script('rest()');
  let [index, start] = [0, process.cpuUsage()];
  // A watchdog is a thread, so one serves as many calls as it can. A call that it cuts short in time starts again.
  const rest = (): void => {
    for (; index < count; index++) {
      start = process.cpuUsage();
      work(index);
    }
  };
  for (let timeout = limitMs * 2; index < count;) {
    const first = index;
    try {
      script.runInNewContext({ rest }, { timeout });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      if (process.cpuUsage(start).user > limitMs * 1000) {
        onHang();
        index++;
      }
      // The clock runs on while a busy machine gives this process no time.
      timeout = index === first ? timeout * 2 : limitMs * 2;
    }
  }
}

/** Gives mutations of real files to each parser. Anything that one throws but a `BuildError` is a fault. */
export function fuzz(request: FuzzRequest, onFault: (fault: Fault) => void): Map<string, Tally> {
  const { folders, count, seed, only = Object.keys(FORMATS), stretchRate, hangMs } = request;
  const paths = [join(import.meta.dirname, 'samples'), ...folders].flatMap((folder) => filesBelow(resolve(folder)));
  const formats = Object.entries(FORMATS)
    .filter(([name]) => only.includes(name))
    .map(([name, format]) => ({ name, format, samples: samplesOf(format, paths) }));
  const tallies = new Map(formats.map(({ name, samples }) => [name, { samples: samples.length, tried: 0, parsed: 0 }]));
  const lots = formats.flatMap((one) => (one.samples.length > 0 ? Array<typeof one>(one.format.weight).fill(one) : []));
  if (lots.length === 0) throw new Error('these folders have no sample of these formats');

  let current: Omit<Fault, 'cause'>;
  const record = (name: string, parses: boolean): void => {
    const tally = tallies.get(name) as Tally;
    tally.tried++;
    tally.parsed += Number(parses);
  };
  const attempt = (index: number): void => {
    const random = new Random(seed, index);
    const { name, format, samples } = random.pick(lots);
    const { path, data } = random.pick(samples);
    const input =
      typeof data === 'string' && random.chance(0.97)
        ? Buffer.from(mutateText(data, String(random.pick(samples).data), random, stretchRate))
        : mutateBytes(Buffer.from(data), random);
    current = { format: name, origin: path, input };
    try {
      record(name, format.read(input, path) !== false);
    } catch (error) {
      record(name, false);
      if (!(error instanceof BuildError)) onFault({ ...current, cause: (error as Error).stack ?? String(error) });
    }
  };
  runWatched(count, hangMs, attempt, () => onFault({ ...current, cause: `it takes more than ${hangMs} ms` }));
  return tallies;
}
