import type { Sample, Series } from './measure.js';
import { setupsOf, typical, type Comparison, type Results } from './results.js';

const FIGURES = ['input', 'tool', 'median s', 'spread s', 'CPU s', 'peak MB'];
const SETUP_HEAD = [...FIGURES, 'cold ÷ tool', 'warm ÷ tool', 'cold CPU ÷ tool'];
const OTHER_HEAD = [...FIGURES, 'time ratio', 'CPU ratio', 'memory ratio'];

function figuresOf(series: Series): string[] {
  const middle = typical(series);
  if (!middle) return ['fails', '', '', ''];
  const times = series.samples.map(({ seconds }) => seconds);
  const spread = times.length > 1 ? `${Math.min(...times).toFixed(3)}–${Math.max(...times).toFixed(3)}` : '';
  const peak = Math.max(...series.samples.map(({ peakMegabytes }) => peakMegabytes));
  return [middle.seconds.toFixed(3), spread, middle.cpuSeconds.toFixed(2), peak.toFixed(0)];
}

function ratio(own: Series | undefined, other: Series, field: keyof Sample): string {
  const value = ((own && typical(own))?.[field] ?? NaN) / (typical(other)?.[field] ?? NaN);
  return Number.isFinite(value) ? value.toFixed(value < 0.1 ? 3 : 2) : '';
}

function line(cells: readonly string[]): string {
  return `| ${cells.join(' | ')} |`;
}

/** Markdown rows. A peer's row has kaon's figures divided by its own. */
export function rowsOf({ input, kind, series }: Comparison): string[] {
  const [first, second] = series;
  const ratiosOf = (peer: Series): string[] =>
    kind === 'other'
      ? (['seconds', 'cpuSeconds', 'peakMegabytes'] as const).map((field) => ratio(first, peer, field))
      : [ratio(first, peer, 'seconds'), ratio(second, peer, 'seconds'), ratio(first, peer, 'cpuSeconds')];
  const firstPeer = kind === 'other' ? 1 : 2;
  return series.map((each, index) =>
    line([input, each.tool, ...figuresOf(each), ...(index < firstPeer ? ['', '', ''] : ratiosOf(each))]),
  );
}

function table(head: readonly string[], comparisons: readonly Comparison[]): string[] {
  if (comparisons.length === 0) return [];
  return [[line(head), line(head.map(() => '---')), ...comparisons.flatMap(rowsOf)].join('\n')];
}

export function renderTables(results: Results): string {
  const others = results.comparisons.filter(({ kind }) => kind === 'other');
  return [results.machine, ...table(SETUP_HEAD, setupsOf(results)), ...table(OTHER_HEAD, others)].join('\n\n');
}
