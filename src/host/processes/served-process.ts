// A request and its replies, between kaon and a child that is kaon too. The child may be wholly synchronous.

import { spawn } from 'node:child_process';
import { readFileSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { deserialize, serialize } from 'node:v8';
import { ASKER_VARIABLE } from './process-identity.js';
import { endProcessTree } from './process-tree.js';
import { pause } from '../system.js';

/** Standard output is left to whatever a module prints. */
const REPLIES = 3;
const POLL_MS = 2;
/** How long a child waits for its parent to read, before it goes on with its work. */
const PATIENCE_MS = 500;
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
  const env = { ...process.env, [ASKER_VARIABLE]: String(process.pid) };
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

/**
 * The child's end of the replies. A parent that does not read may be waiting for a lock that the child holds, so the
 * child keeps what does not fit and works on. If the parent has gone, the replies are dropped.
 */
export class Replies {
  private unsent: Buffer[] = [];
  private next = 0;

  constructor() {
    // Node makes the descriptor of a socket non-blocking.
    new Socket({ fd: REPLIES, readable: false }).unref();
  }

  send(reply: unknown): void {
    const isBehind = this.unsent.length > 0;
    this.unsent.push(Buffer.from(`${serialize(reply).toString('base64')}.\n`));
    this.flush(isBehind ? 0 : PATIENCE_MS);
  }

  /** Sends the rest, and ends the child at once, though a module may have left a timer running. */
  end(): never {
    this.flush(Infinity);
    process.exit(0);
  }

  private flush(patienceMs: number): void {
    for (let waited = 0, bytes; (bytes = this.unsent[this.next]);) {
      try {
        const written = writeSync(REPLIES, bytes);
        if (written < bytes.length) this.unsent[this.next] = bytes.subarray(written);
        else this.next++;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') break;
        if (waited >= patienceMs) return;
        pause(POLL_MS);
        waited += POLL_MS;
      }
    }
    this.unsent = [];
    this.next = 0;
  }
}
