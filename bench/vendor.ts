import { join } from 'node:path';
import { copyCrate } from '../scripts/published-crate.js';
import { interleave, measure } from './measure.js';
import { tableRows } from './report.js';

/** Times vendoring when nothing has changed. Each tool has its own copy, which the round that warms up fills. */
export function timeVendoring(kaon: readonly string[], input: string, runs: number, scratch: string): void {
  const [ours, theirs] = [join(scratch, 'vendor-kaon'), join(scratch, 'vendor-cargo')];
  for (const dir of [ours, theirs]) copyCrate(input, dir);
  const cargo = ['cargo', 'vendor', '--locked', '--manifest-path', join(theirs, 'Cargo.toml'), join(theirs, 'vendor')];
  const contenders = [
    { name: 'kaon', sample: () => measure([...kaon, 'vendor', '--sourcedir', ours]) },
    { name: 'cargo vendor', sample: () => measure([...cargo, '--respect-source-config']) },
  ];
  const results = interleave(contenders, runs);
  console.log(tableRows('vendor: nothing changed', results));
  for (const [tool, samples] of results) if (typeof samples === 'string') throw new Error(`${tool} fails:\n${samples}`);
}
