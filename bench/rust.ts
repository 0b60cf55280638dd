import { join } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { copyCrate } from '../scripts/downloads/published-crate.js';
import { readLockFile, readManifest } from '../src/cargo/index.js';
import { NodeHost } from '../src/host/node-host.js';
import { after, measure, type Sample } from './measure.js';
import type { Session } from './session.js';
import { coldAndWarm } from './setup.js';

const BUILD_FILE = `project('app', 'rust')
cargo = import('rust').workspace()
cargo.package().executables(install: true)
`;

function prepare(input: string, dir: string): void {
  copyCrate(input, dir);
  fs.writeFileSync(join(dir, 'meson.build'), BUILD_FILE);
  execaSync('cargo', ['fetch', '--locked'], { cwd: dir });
}

function inTurn(first: Sample | string, next: () => Sample | string): Sample | string {
  if (typeof first === 'string') return first;
  const second = next();
  if (typeof second === 'string') return second;
  return {
    seconds: first.seconds + second.seconds,
    cpuSeconds: first.cpuSeconds + second.cpuSeconds,
    peakMegabytes: Math.max(first.peakMegabytes, second.peakMegabytes),
  };
}

/** Times `setup` against `cargo metadata`, with every crate already downloaded. */
export function timeRustSetup(session: Session, input: string): void {
  const dir = join(session.scratch, 'rust-setup');
  prepare(input, dir);
  const metadata = ['cargo', 'metadata', '--locked', '--format-version=1', '--manifest-path', join(dir, 'Cargo.toml')];
  const crates = readLockFile(new NodeHost(), join(dir, 'Cargo.lock'))?.packages.length;
  const contenders = [...coldAndWarm(session, [dir]), { name: 'cargo metadata', sample: () => measure(metadata) }];
  session.compare(`rust, ${crates} crates`, contenders, 'short', 'setup');
}

/** Times builds of kaon's `debug` build type against Cargo's `dev` profile. Each tool has its own copy to edit. */
export function timeRustBuilds(session: Session, input: string): void {
  const { kaon, scratch } = session;
  const [ours, theirs, buildDir] = [
    join(scratch, 'rust-kaon'),
    join(scratch, 'rust-cargo'),
    join(scratch, 'rust-build'),
  ];
  for (const dir of [ours, theirs]) prepare(input, dir);
  const target = join(theirs, 'target');
  const compile = (): Sample | string => measure([...kaon, 'compile', '-C', buildDir]);
  const ninja = (): Sample | string => measure(['ninja', '-C', buildDir]);
  const cargo = (): Sample | string =>
    measure(['cargo', 'build', '--locked', '--manifest-path', join(theirs, 'Cargo.toml'), '--target-dir', target]);
  const edit = (dir: string) => (): void => {
    const main = readManifest(new NodeHost(), dir)
      .programs()
      .find(({ kind }) => kind === 'bin');
    if (main === undefined) throw new Error(`${input} has no binary`);
    fs.appendFileSync(main.path, `\n#[used]\nstatic EDIT_${fs.statSync(main.path).size}: u8 = 0;\n`);
  };

  const setUpAndCompile = (): Sample | string =>
    inTurn(measure([...kaon, 'setup', buildDir, ours, '--buildtype=debug']), compile);
  const clean = [
    after('kaon', () => fs.removeSync(buildDir), setUpAndCompile),
    after('cargo', () => fs.removeSync(target), cargo),
  ];
  session.compare('rust: clean build, with setup', clean, 'long');
  session.compare('rust: one-file edit', [after('kaon', edit(ours), compile), after('cargo', edit(theirs), cargo)]);
  const peer = { name: 'cargo', sample: cargo };
  session.compare('rust: nothing to do', [{ name: 'kaon', sample: compile }, peer], 'short');
  session.compare('rust: nothing to do, by Ninja alone', [{ name: 'ninja', sample: ninja }, peer], 'short');
}
