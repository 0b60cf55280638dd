import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Environment, ProcessResult, QueuedRequest } from '../host.js';
import {
  environmentCode,
  FIRST_SHELL_STATUS,
  inheritedPart,
  jobScript,
  LANE_ENDED,
  LANES_SCRIPT,
} from './lane-script.js';

const { O_NONBLOCK, O_RDONLY, O_RDWR, O_WRONLY } = fs.constants;

/** The lanes are a session of their own, which has no terminal. */
const MISSES_TERMINAL = /\/dev\/tty|no tty present|a terminal is required/;

export interface Timing {
  readonly startMs: number;
  readonly endMs: number;
}

export interface LaneAnswer {
  /** Absent when the process may end otherwise if kaon runs it itself. */
  readonly result: ProcessResult | undefined;
  readonly timing: Timing;
}

/** kaon's ends of the named pipes. */
interface Pipes {
  readonly lifeline: number;
  readonly bell: number;
  readonly reports: number;
  /** The same pipe as `reports`, but a read never blocks. */
  readonly glimpse: number;
}

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/**
 * Shells that run queued processes while kaon's one thread does something else. They are ready much sooner than a
 * worker thread, and a shell forks faster than Node does.
 */
export class Lanes {
  /** Some lane is gone, perhaps with a job. */
  isBroken = false;
  private count = 0;
  private readonly environments = new WeakMap<Environment, string>();
  private readonly chunk = Buffer.allocUnsafe(4096);
  private partialLine = '';

  /** Gives `undefined` where there is no shell, or no temporary folder that can hold a named pipe. */
  static open(count: number, env: Environment): Lanes | undefined {
    const folder = attempt(() => fs.mkdtempSync(join(resolve(tmpdir()), 'kaon-pool-')));
    if (folder === undefined) return undefined;
    const opened: number[] = [];
    const open = (name: string, flags: number): number => {
      const descriptor = fs.openSync(join(folder, name), flags);
      opened.push(descriptor);
      return descriptor;
    };
    const lanes = attempt(() => {
      spawnSync('mkfifo', ['lifeline', 'bell', 'reports'], { cwd: folder, stdio: 'ignore' });
      // In this order, no opening waits for the other end.
      const [lifeline, bell] = [open('lifeline', O_RDWR), open('bell', O_RDWR | O_NONBLOCK)];
      const glimpse = open('reports', O_RDONLY | O_NONBLOCK);
      const theirs = [open('lifeline', O_RDONLY), open('reports', O_WRONLY), open('bell', O_RDONLY)] as const;
      const reports = open('reports', O_RDONLY);
      const inherited = inheritedPart(env);
      const shell = spawn('/bin/sh', ['-c', LANES_SCRIPT, 'kaon', folder, String(count)], {
        cwd: folder,
        env: inherited,
        stdio: [theirs[0], theirs[1], 'ignore', theirs[2]],
        detached: true,
      });
      shell.on('error', () => {}).unref();
      if (shell.pid === undefined) return undefined;
      for (const descriptor of theirs) fs.closeSync(descriptor);
      return new Lanes(folder, shell.pid, inherited, { lifeline, bell, reports, glimpse });
    });
    if (lanes) return lanes;
    for (const descriptor of opened) fs.closeSync(descriptor);
    fs.rmSync(folder, { recursive: true, force: true });
    return undefined;
  }

  private constructor(
    private readonly folder: string,
    private readonly group: number,
    private readonly inherited: Environment,
    private readonly pipes: Pipes,
  ) {}

  /** Gives the job's number, or `undefined` if the lanes cannot take it. */
  submit(request: QueuedRequest): number | undefined {
    const { env = this.inherited } = request;
    const environment = this.environments.get(env) ?? environmentCode(this.inherited, env);
    this.environments.set(env, environment);
    const script = jobScript(request, environment);
    if (script === undefined) return undefined;
    const number = attempt(() => {
      fs.writeFileSync(`${this.folder}/next`, script);
      fs.renameSync(`${this.folder}/next`, `${this.folder}/${this.count}`);
      return this.count++;
    });
    // A bell that is full will wake the lanes anyway.
    attempt(() => fs.writeSync(this.pipes.bell, '\n'));
    return number;
  }

  /** Takes a job back, unless a lane has begun it. */
  withdraw(number: number): boolean {
    const claim = `${this.folder}/${number}.out`;
    return !fs.existsSync(claim) && (attempt(() => (fs.closeSync(fs.openSync(claim, 'wx')), true)) ?? false);
  }

  /** The jobs that have ended since the last call. */
  collect(mode: 'wait' | 'glimpse'): [number, LaneAnswer][] {
    const { chunk, pipes } = this;
    const size = attempt(() => fs.readSync(mode === 'wait' ? pipes.reports : pipes.glimpse, chunk));
    if (size === 0) this.isBroken = true;
    const lines = (this.partialLine + chunk.toString('latin1', 0, size ?? 0)).split('\n');
    this.partialLine = lines.pop() ?? '';
    return lines.flatMap((line): [number, LaneAnswer][] => {
      const answer = line === LANE_ENDED ? undefined : attempt(() => this.read(line));
      if (!answer) this.isBroken = true;
      return answer ? [[Number(line), answer]] : [];
    });
  }

  /** Kills the lanes, and all that they run. Whatever outlives the gentler signal is killed by the first shell. */
  close(isBusy: boolean): void {
    attempt(() => process.kill(-this.group, isBusy ? 'SIGTERM' : 'SIGKILL'));
    for (const descriptor of Object.values(this.pipes) as number[]) fs.closeSync(descriptor);
    attempt(() => fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 3, retryDelay: 1 }));
  }

  private read(number: string): LaneAnswer {
    const path = `${this.folder}/${number}.out`;
    const [output = '', errors = ''] = fs.readFileSync(path, 'utf8').split('\0');
    const dot = output.lastIndexOf('.');
    const status = parseInt(output.slice(dot + 1));
    const { birthtimeMs, mtimeMs } = fs.statSync(path);
    const result = { status, stdout: output.slice(0, dot), stderr: errors.slice(0, -1) };
    const isExact = dot >= 0 && status < FIRST_SHELL_STATUS && !(status !== 0 && MISSES_TERMINAL.test(errors));
    return {
      result: isExact ? result : undefined,
      timing: { startMs: birthtimeMs || mtimeMs, endMs: mtimeMs },
    };
  }
}
