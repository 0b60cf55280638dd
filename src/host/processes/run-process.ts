import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Environment, FilterRequest, ProcessRequest, ProcessResult } from '../host.js';

export function startFailure(startError: string): ProcessResult {
  return { status: 127, stdout: '', stderr: '', startError };
}

export function exitStatus(status: number | null, signal: NodeJS.Signals | null): number {
  return signal ? -constants.signals[signal] : (status ?? 1);
}

/** Runs a process on this thread, to its end. */
export function runProcess({ argv, cwd, env, stdin, encoding = 'utf8' }: ProcessRequest): ProcessResult {
  const [program = '', ...args] = argv;
  try {
    const result = spawnSync(program, args, { cwd, env, input: Buffer.from(stdin ?? ''), maxBuffer: Infinity });
    if (result.error && !result.pid) throw result.error;
    return {
      status: exitStatus(result.status, result.signal),
      stdout: result.stdout.toString(encoding),
      stderr: result.stderr.toString(encoding),
    };
  } catch (error) {
    // Node also throws for words that no process can be given, such as one with a NUL.
    return startFailure((error as Error).message);
  }
}

export function runFilter({ argv, input, limit }: FilterRequest, env: Environment): Uint8Array {
  const [program = '', ...args] = argv;
  const { pid, status, stdout, stderr } = spawnSync(program, args, { env, input, maxBuffer: limit });
  if (!pid) throw new BuildError(`the program '${program}' is needed`);
  if (status === 0 || stdout.length > limit) return stdout;
  throw new BuildError(`the data is damaged (${stderr.toString().trim().split('\n')[0] || `'${program}' failed`})`);
}
