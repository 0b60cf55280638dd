import { median, type Sample, type Samples } from './measure.js';

export const TABLE_HEAD = `| input | tool | median s | spread s | CPU s | peak MB | kaon ÷ tool |
| --- | --- | --- | --- | --- | --- | --- |`;

function medianOf(samples: readonly Sample[], field: keyof Sample): number {
  return median(samples.map((sample) => sample[field]));
}

/** Markdown rows for one input. The first contender is kaon, which the others are compared with. */
export function tableRows(input: string, results: Samples): string {
  const [own] = results.values();
  const rows = [...results].map(([name, samples]) => {
    if (typeof samples === 'string') return [input, name, 'fails', '', '', '', ''];
    const times = samples.map(({ seconds }) => seconds);
    const ratio =
      typeof own === 'object' && own !== samples ? (medianOf(own, 'seconds') / median(times)).toFixed(2) : '';
    const spread = `${Math.min(...times).toFixed(3)}–${Math.max(...times).toFixed(3)}`;
    const peak = Math.max(...samples.map(({ peakMegabytes }) => peakMegabytes));
    return [
      input,
      name,
      median(times).toFixed(3),
      spread,
      medianOf(samples, 'cpuSeconds').toFixed(2),
      peak.toFixed(0),
      ratio,
    ];
  });
  return rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
