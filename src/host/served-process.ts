// A request and its replies, between kaon and a child that is kaon too. The child may be wholly synchronous.

import { spawn } from 'node:child_process';
import { readFileSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { deserialize, serialize } from 'node:v8';
import { endProcessTree } from './process-tree.js';
import { pause } from './system.js';

/** Standard output is left to whatever a module prints. */
const REPLIES = 3;
const KEPT_ERROR_CHARACTERS = 4000;

export interface ChildRequest {
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly request: unknown;
  readonly signal?: AbortSignal;
  readonly onReply: (reply: unknown) => void;
}

/**
 * Settles once the child has ended, with its status and the end of its standard error. An abort, or an exception from
 * `onReply`, first ends the child and all its descendants.
 */
export async function askChild({ argv, cwd, request, signal, onReply }: ChildRequest): Promise<string> {
  signal?.throwIfAborted();
  const input = serialize(request);
  // Under Electron, the variable makes the application's own program act as Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const child = spawn(argv[0] ?? '', argv.slice(1), {
    cwd,
    env,
    detached: true,
    stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
  });
  let failure: { readonly reason: unknown; readonly stopping?: Promise<void> } | undefined;
  const fail = (reason: unknown): void => {
    failure ??= { reason, stopping: child.pid === undefined ? undefined : endProcessTree(child.pid) };
  };
  const abort = (): void => fail(signal?.reason);
  signal?.addEventListener('abort', abort);

  let errors = '';
  child.stderr
    ?.setEncoding('utf8')
    .on('data', (text: string) => (errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS)));
  child.stdin?.on('error', () => {}).end(input);
  createInterface({ input: child.stdio[REPLIES] as Readable }).on('line', (line) => {
    try {
      // A line is cut short if the child dies as it writes.
      if (!failure && line.endsWith('.')) onReply(deserialize(Buffer.from(line, 'base64')));
    } catch (error) {
      fail(error);
    }
  });
  const ending = await new Promise((resolve) => {
    child.on('error', (error) => resolve(fail(error)));
    child.on('close', (status, name) => resolve(name ?? `exit status ${status}`));
  });
  signal?.removeEventListener('abort', abort);
  if (!failure) return `${String(ending)}\n${errors}`.trim();
  await failure.stopping;
  throw failure.reason;
}

export function readRequest(): unknown {
  return deserialize(readFileSync(0));
}

/** Blocks until the reply is written. If the parent has gone, it is dropped. */
export function sendReply(reply: unknown): void {
  let rest = Buffer.from(`${serialize(reply).toString('base64')}.\n`);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(REPLIES, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      pause(2);
    }
  }
}

/** Ends the child at once, though a module may have left a timer running. */
export function endChild(): never {
  process.exit(0);
}
