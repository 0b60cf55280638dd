import { arch, availableParallelism, cpus, type } from 'node:os';
import fs from 'fs-extra';
import { median, type Sample, type Series } from './measure.js';

/** Several tools at one task. */
export interface Comparison {
  readonly input: string;
  /** The series of a `setup` or a `project` are kaon cold, kaon warm and then the peers. Others have kaon first. */
  readonly kind: 'setup' | 'project' | 'other';
  readonly series: readonly Series[];
}

export interface Results {
  readonly version: typeof VERSION;
  readonly machine: string;
  readonly comparisons: readonly Comparison[];
}

const VERSION = 1;

export function noResults(): Results {
  const processor = `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? arch()}`;
  return { version: VERSION, machine: `${processor}, ${type()}, Node ${process.versions.node}`, comparisons: [] };
}

export function readResults(file: string): Results {
  if (!fs.existsSync(file)) return noResults();
  const results = fs.readJsonSync(file) as Results;
  if (results.version !== VERSION) throw new Error(`${file} does not hold results of this benchmark`);
  return results;
}

/** A comparison takes the place of an earlier one of the same input. */
export function withComparison(results: Results, added: Comparison): Results {
  const byInput = new Map([...results.comparisons, added].map((comparison) => [comparison.input, comparison]));
  return { ...results, comparisons: [...byInput.values()] };
}

/** The median of each figure. */
export function typical({ samples }: Series): Sample | undefined {
  return combine(samples, median);
}

function combine(samples: readonly Sample[], mean: (values: number[]) => number): Sample | undefined {
  if (samples.length === 0) return undefined;
  const of = (field: keyof Sample): number => mean(samples.map((sample) => sample[field]));
  return { seconds: of('seconds'), cpuSeconds: of('cpuSeconds'), peakMegabytes: of('peakMegabytes') };
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The geometric mean over the projects, for each tool that set all of them up. */
function meanOfProjects(projects: readonly Comparison[]): Comparison {
  const series = (projects[0]?.series ?? []).flatMap(({ tool }) => {
    const medians = projects.flatMap(({ series }) => series.filter((each) => each.tool === tool).map(typical));
    const known = medians.filter((sample) => sample !== undefined);
    const mean = known.length === projects.length ? combine(known, geometricMean) : undefined;
    return { tool, samples: mean ? [mean] : [] };
  });
  return { input: `geometric mean of ${projects.length} projects`, kind: 'project', series };
}

/** The comparisons of `setup`: the benchmark's own inputs, then the projects and their mean. */
export function setupsOf({ comparisons }: Results): Comparison[] {
  const projects = comparisons.filter(({ kind }) => kind === 'project');
  const mean = projects.length > 1 ? [meanOfProjects(projects)] : [];
  return [...comparisons.filter(({ kind }) => kind === 'setup'), ...projects, ...mean];
}
