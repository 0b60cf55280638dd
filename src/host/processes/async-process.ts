import { constants } from 'node:os';
import { execa } from 'execa';
import { statusOf } from './attached-process.js';
import type { ProcessRequest, ProcessResult } from '../host.js';
import { endProcessTree, GRACE_MS } from './process-tree.js';

/** Of a longer output only the end is kept, so that a process that prints for ever cannot exhaust memory. */
const KEPT_CHARACTERS = 16 << 20;

export interface CaptureRequest extends Pick<ProcessRequest, 'argv' | 'cwd' | 'env'> {
  /** Ends the process and all its children. */
  readonly signal?: AbortSignal;
  readonly timeoutMs?: number;
  /** Gives standard error as part of `stdout`, in the order that it arrives. */
  readonly mergeOutput?: boolean;
  /** Hears the output as it arrives. */
  readonly onOutput?: (text: string, stream: 'stdout' | 'stderr') => void;
}

export interface CaptureResult extends ProcessResult {
  /** Why it was ended, if it did not end by itself. */
  readonly stopped?: 'timeout' | 'aborted';
}

export function signalName(number: number): string | undefined {
  return Object.entries(constants.signals).find(([, value]) => value === number)?.[0];
}

/**
 * Runs a process in a group of its own, with no input, and gathers its output.
 * The terminal's Ctrl-C does not reach that group, so the caller passes it on with `onInterrupt` and `signal`.
 */
export async function runCaptured(request: CaptureRequest): Promise<CaptureResult> {
  const { argv, cwd, env, signal, timeoutMs, mergeOutput, onOutput } = request;
  // execa throws on these, where it reports every other reason not to start.
  if (argv.some((word) => word.includes('\0'))) {
    return { ...statusOf({ code: 'ERR_INVALID_ARG_VALUE' }), stdout: '', stderr: '' };
  }
  const options = { cwd, env, extendEnv: !env, stdin: 'ignore', buffer: false, detached: true, reject: false } as const;
  const child = execa(argv[0] ?? '', argv.slice(1), options);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      const kept = mergeOutput ? 'stdout' : stream;
      output[kept] += text;
      if (output[kept].length > 2 * KEPT_CHARACTERS) output[kept] = `[...]${output[kept].slice(-KEPT_CHARACTERS)}`;
      onOutput?.(text, stream);
    });
  }

  let stopped: CaptureResult['stopped'];
  let stopping: Promise<void> | undefined;
  const stop = (reason: CaptureResult['stopped']): void => {
    if (stopped || child.pid === undefined) return;
    stopped = reason;
    // A daemon that has lost its parent may still hold the pipes open.
    stopping = endProcessTree(child.pid).then(() => {
      setTimeout(() => [child.stdout, child.stderr].forEach((pipe) => pipe.destroy()), GRACE_MS).unref();
    });
  };
  const abort = (): void => stop('aborted');
  const timer = timeoutMs === undefined ? undefined : setTimeout(stop, Math.min(timeoutMs, 2 ** 31 - 1), 'timeout');
  signal?.addEventListener('abort', abort);
  if (signal?.aborted) abort();

  const ending = await child;
  clearTimeout(timer);
  signal?.removeEventListener('abort', abort);
  await stopping;
  return { ...statusOf(ending), ...output, stopped };
}
