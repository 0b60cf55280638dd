import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { onExit } from 'signal-exit';
import type { ProcessRequest, ProcessResult } from '../host.js';

/** How long a process that was asked to stop has before it is killed. */
const STOP_MS = 5000;

interface Ending {
  readonly exitCode?: number;
  readonly signal?: string;
  readonly code?: string;
}

const START_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  E2BIG: 'the command is too long',
  ERR_INVALID_ARG_VALUE: 'an argument or a variable has a NUL character',
};

export function statusOf({
  exitCode,
  signal,
  code = 'unknown error',
}: Ending): Pick<ProcessResult, 'status' | 'startError'> {
  if (signal !== undefined) return { status: -constants.signals[signal as NodeJS.Signals] };
  return exitCode === undefined ? { status: 127, startError: START_ERRORS[code] ?? code } : { status: exitCode };
}

/** Calls `listener` in place of ending on Ctrl-C, a hang-up or a request to stop. Gives the function that undoes this. */
export function onInterrupt(listener: (signal: NodeJS.Signals) => void): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
  };
}

/**
 * Runs a process on kaon's own standard streams. Its `stdout` and `stderr` in the result are empty.
 * It does without execa, which takes longer to load than a build with nothing to do takes to run.
 */
export async function runAttached(request: Pick<ProcessRequest, 'argv' | 'cwd' | 'env'>): Promise<ProcessResult> {
  const { cwd, env, argv } = request;
  const undo: (() => void)[] = [];
  const ending = await new Promise<Ending>((resolve, reject) => {
    const child = spawn(argv[0] ?? '', argv.slice(1), { cwd, env, stdio: 'inherit' });
    child.on('error', (error) => child.pid === undefined && reject(error));
    child.on('exit', (exitCode, signal) => resolve({ exitCode: exitCode ?? undefined, signal: signal ?? undefined }));
    const passOn = (signal: NodeJS.Signals): void => {
      // The terminal sends Ctrl-C to the child too, and a debugger or a shell must be left to handle it.
      if (signal !== 'SIGINT') child.kill(signal);
      if (signal === 'SIGTERM') setTimeout(() => child.kill('SIGKILL'), STOP_MS).unref();
    };
    undo.push(
      onExit(() => void child.kill()),
      onInterrupt(passOn),
    );
  }).catch(({ code }: NodeJS.ErrnoException) => ({ code }));
  for (const step of undo) step();
  return { ...statusOf(ending), stdout: '', stderr: '' };
}
