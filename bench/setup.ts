// Setups, and the builds that they generate.

import { join } from 'node:path';
import fs from 'fs-extra';
import { after, measure, type Contender } from './measure.js';
import type { Comparison } from './results.js';
import type { Length, Named, Session } from './session.js';
import type { Workload } from './workloads.js';

/** An input prepares itself only when it is run. */
export interface Input {
  readonly kind: Exclude<Comparison['kind'], 'other'>;
  readonly length?: Length;
  /** Gives the words after the build folder, and the tools to compare. */
  prepare(): { readonly words: readonly string[]; readonly peers: Named };
}

const GROWTH = 10;

/** Each sample has a build folder at a new path. A warm one has the cache that the setup before it left. */
function setupContender(
  scratch: string,
  name: string,
  tool: readonly string[],
  words: readonly string[],
  cache: 'cold' | 'warm' = 'cold',
): Contender {
  const cacheDir = join(scratch, 'cache');
  return {
    name,
    sample: () => {
      if (cache === 'cold') fs.removeSync(cacheDir);
      const buildDir = fs.mkdtempSync(join(scratch, 'build-'));
      const sample = measure([...tool, 'setup', buildDir, ...words], { XDG_CACHE_HOME: cacheDir });
      fs.removeSync(buildDir);
      return sample;
    },
  };
}

export function coldAndWarm({ scratch, kaon }: Session, words: readonly string[]): Contender[] {
  return (['cold', 'warm'] as const).map((cache) => setupContender(scratch, `kaon ${cache}`, kaon, words, cache));
}

export function timeSetup(session: Session, name: string, input: Input): void {
  const { words, peers } = input.prepare();
  // The peers must not empty kaon's cache.
  const peersScratch = fs.mkdtempSync(join(session.scratch, 'peers-'));
  const contenders = [
    ...coldAndWarm(session, words),
    ...peers.map(([peer, command]) => setupContender(peersScratch, peer, command, words)),
  ];
  session.compare(name, contenders, input.length, input.kind);
}

/** Times kaon on a workload at ten times its size against kaon on the workload as it is. */
export function timeGrowth(session: Session, name: string, write: Workload): void {
  const contenders = [GROWTH, 1].map((scale) => {
    const folder = join(session.scratch, `${name}-${scale}`);
    write(folder, scale);
    return setupContender(session.scratch, `kaon, size ${scale}`, session.kaon, [folder]);
  });
  session.compare(`${name}: growth`, contenders, 'long');
}

/** Times Ninja on the build that kaon generates and on the first peer's. */
export function timeGeneratedBuild(session: Session, name: string, input: Input): void {
  const { words, peers } = input.prepare();
  const builds = [['kaon', session.kaon] as const, ...peers.slice(0, 1)].map(([tool, command]) => {
    const buildDir = fs.mkdtempSync(join(session.scratch, 'build-'));
    const setup = measure([...command, 'setup', buildDir, ...words], {
      XDG_CACHE_HOME: join(session.scratch, 'cache'),
    });
    const ninja = (...args: string[]): ReturnType<typeof measure> =>
      typeof setup === 'string' ? setup : measure(['ninja', '-C', buildDir, ...args]);
    return { tool, ninja };
  });
  const clean = builds.map(({ tool, ninja }) => after(tool, () => ninja('-t', 'clean'), ninja));
  session.compare(`${name}: clean build`, clean, 'long');
  const idle = builds.map(({ tool, ninja }) => ({ name: tool, sample: ninja }));
  session.compare(`${name}: nothing to do`, idle, 'short');
}
