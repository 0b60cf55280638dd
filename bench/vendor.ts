import { join } from 'node:path';
import { copyCrate } from '../scripts/downloads/published-crate.js';
import { measure } from './measure.js';
import type { Session } from './session.js';

/** Times vendoring when nothing has changed. Each tool has its own copy. */
export function timeVendoring(session: Session, input: string): void {
  const { kaon, scratch } = session;
  const [ours, theirs] = [join(scratch, 'vendor-kaon'), join(scratch, 'vendor-cargo')];
  for (const dir of [ours, theirs]) copyCrate(input, dir);
  const cargo = ['cargo', 'vendor', '--locked', '--manifest-path', join(theirs, 'Cargo.toml'), join(theirs, 'vendor')];
  const contenders = [
    { name: 'kaon', sample: () => measure([...kaon, 'vendor', '--sourcedir', ours]) },
    { name: 'cargo vendor', sample: () => measure([...cargo, '--respect-source-config']) },
  ];
  for (const contender of contenders) contender.sample();
  session.compare('vendor: nothing changed', contenders);
}
