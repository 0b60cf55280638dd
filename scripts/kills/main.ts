// Kills setups at random moments, and checks that the next command recovers: npm run kills -- --count 200 --seed 1

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { Random } from '../random.js';

const { count, seed } = new Command()
  .option('--count <number>', 'how many kills', Number, 200)
  .option('--seed <number>', 'picks the commands, the signals and the moments', Number, 1)
  .parse()
  .opts<{ count: number; seed: number }>();

const KAON = [process.execPath, resolve(import.meta.dirname, '../../dist/cli.cjs')];
const SOURCE = join(import.meta.dirname, 'project');
const root = fs.mkdtempSync(join(tmpdir(), 'kaon-kills-'));
const build = join(root, 'build');
const NINJA = ['ninja', '-C', build];
const SETUP = [...KAON, 'setup', build, SOURCE];
const FIRST_OPTIONS = ['-Dkept=option', `--native-file=${SOURCE}/native.ini`, `--prefix=${root}/prefix`];
const FIRST_ENV = { CFLAGS: `-DFROM_ENVIRONMENT='"environment"'` };

function run([program = '', ...args]: readonly string[], env = {}): string {
  return execaSync(program, args, { env: { XDG_CACHE_HOME: root, ...env }, timeout: 120_000 }).stdout;
}

interface Victim {
  /** Gives the command that sets `round`, after whatever must come before it. */
  readonly prepare: (option: string) => readonly string[];
  /** It reads the compiler's variables anew. */
  readonly env?: typeof FIRST_ENV;
}

const VICTIMS: Readonly<Record<string, Victim>> = {
  first: {
    prepare(option) {
      fs.removeSync(build);
      return [...SETUP, ...FIRST_OPTIONS, option];
    },
    env: FIRST_ENV,
  },
  reconfigure: { prepare: (option) => [...SETUP, '--reconfigure', option] },
  wipe: { prepare: (option) => [...SETUP, '--wipe', option], env: FIRST_ENV },
  configure: { prepare: (option) => [...KAON, 'configure', build, option] },
  regenerate: {
    prepare(option) {
      run([...KAON, 'configure', build, option]);
      return [...NINJA, 'build.ninja'];
    },
  },
};

const RECOVERIES: Readonly<Record<string, readonly string[]>> = {
  setup: SETUP,
  compile: [...KAON, 'compile', '-C', build],
  test: [...KAON, 'test', '-C', build],
  install: [...KAON, 'install', '-C', build],
  configure: [...KAON, 'configure', build, '-Dwarning_level=1'],
  ninja: NINJA,
};

const isLocked = (): boolean => !!fs.lstatSync(join(build, 'meson-private/kaon.lock'), { throwIfNoEntry: false });

/** Starts a command, and signals it this long after it has locked the folder. Most of a run is Node's start. */
async function interrupt(
  [program = '', ...args]: readonly string[],
  env: Victim['env'],
  stop?: { afterMs: number; signal: NodeJS.Signals },
): Promise<{ wasKilled: boolean; lockedMs: number; output: string }> {
  const child = spawn(program, args, { env: { ...process.env, XDG_CACHE_HOME: root, ...env }, detached: true });
  const closed = once(child, 'close');
  let output = '';
  child.stdout.on('data', (data: Buffer) => (output += data.toString()));
  const isRunning = (): boolean => child.exitCode === null && child.signalCode === null;
  while (isRunning() && !isLocked()) await sleep(1);
  const start = performance.now();
  if (stop) await sleep(stop.afterMs);
  if (stop && isRunning() && child.pid) process.kill(-child.pid, stop.signal);
  await closed;
  const wasKilled = child.exitCode !== 0;
  if (wasKilled && !stop) throw new Error(output);
  return { wasKilled, lockedMs: performance.now() - start, output };
}

function builtRound(): number {
  const printed = run([join(build, 'app')]);
  const round = /^(\d+)(?: \1){5} option property environment$/.exec(printed)?.[1];
  if (round === undefined) throw new Error(`the program is built from a mix, or has lost an option: ${printed}`);
  return Number(round);
}

const random = new Random(seed);
const lockedMs = new Map<string, number>();
const tally = new Map<string, number>();
let [round, kills] = [0, 0];

for (const [name, { prepare, env }] of Object.entries(VICTIMS)) {
  lockedMs.set(name, (await interrupt(prepare(`-Dround=${++round}`), env)).lockedMs);
}
for (let before = round; kills < count;) {
  const [name, { prepare, env }] = random.pick(Object.entries(VICTIMS));
  const [recovery, command] = random.pick(Object.entries(RECOVERIES));
  const signal = random.pick(['SIGKILL', 'SIGKILL', 'SIGKILL', 'SIGTERM', 'SIGINT'] as const);
  const afterMs = random.fraction() * (lockedMs.get(name) ?? 0);
  const victim = prepare(`-Dround=${++round}`);
  const ending = await interrupt(victim, env, { afterMs, signal });
  if (!ending.wasKilled) lockedMs.set(name, Math.min(afterMs * 1.5, lockedMs.get(name) ?? 0) + 1);
  try {
    // A setup has noted its request by the time that it prints anything.
    const isNoted = !ending.wasKilled || name === 'regenerate' || ending.output.includes('Build dir:');
    const hasNinjaFile = fs.existsSync(join(build, 'build.ninja'));
    if (name === 'first' && !isNoted && !hasNinjaFile) run(victim, env);
    // Ninja deletes its own file when it is interrupted just after a setup has written it. kaon writes it again.
    const hasDeleted = name === 'regenerate' && signal !== 'SIGKILL' && !hasNinjaFile;
    run(hasDeleted && command === NINJA ? SETUP : command);
    if (recovery === 'setup' || recovery === 'configure') run(NINJA);
    const built = builtRound();
    if (built !== round && (isNoted || built !== before)) throw new Error(`round ${built} is built`);
    if (!run(NINJA).includes('no work to do')) throw new Error('the build does not settle');
    before = built;
  } catch (error) {
    console.error(`round ${round}: ${signal} ${afterMs.toFixed(1)} ms into ${name}, then ${recovery}; see ${build}`);
    throw error;
  }
  if (!ending.wasKilled) continue;
  kills++;
  tally.set(name, (tally.get(name) ?? 0) + 1);
}
fs.removeSync(root);
console.log(`${kills} kills (${[...tally].map((entry) => entry.join(' ')).join(', ')}), and nothing lost`);
