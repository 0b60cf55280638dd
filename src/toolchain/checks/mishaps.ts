import { BuildError } from '../../diagnostics/diagnostic.js';
import { anyOf } from '../cache/patterns.js';
import type { Check } from './check.js';
import type { Outcome, ToolRequest } from './runner.js';

/** The statuses of SIGKILL and SIGTERM. A crash, unlike these, is the compiler's own answer. */
const KILLED = new Set([-9, -15]);
/** A compiler also quotes lines of source, so the words that a header might hold count only where a tool puts them. */
const NO_ANSWER = anyOf(
  /No space left on device|Disk quota exceeded|File size limit exceeded/,
  /Killed signal terminated program|unable to execute command: Killed|terminated with signal 9/,
  /(?<=: )(?:Resource temporarily unavailable|Cannot fork|Too many open files(?: in system)?)$/,
  /(?<=: )(?:Cannot allocate memory|memory exhausted)$|(?<=^\S+: )out of memory allocating|^LLVM ERROR: out of memory/,
);
const NO_ROOM_TO_START = /\bE(?:AGAIN|NOMEM|MFILE|NFILE)\b/;

/** Why a process failed, if that says something of the machine and nothing of the question. */
export function mishapOf(request: Check | ToolRequest, { status, stderr, startError }: Outcome): string | undefined {
  if (status === 0) return undefined;
  if (KILLED.has(status)) return 'it was killed';
  if (startError !== undefined) return NO_ROOM_TO_START.test(startError) ? startError : undefined;
  const cause = NO_ANSWER.exec(stderr)?.[0];
  return cause !== undefined && 'code' in request && request.code.includes(cause) ? undefined : cause;
}

export function assertAnswered(request: Check | ToolRequest, outcome: Outcome): void {
  const cause = mishapOf(request, outcome);
  if (cause === undefined) return;
  const said = outcome.stderr.trim();
  throw new BuildError(`'${outcome.argv[0]}' could not finish a check: ${cause}`, { notes: said === '' ? [] : [said] });
}
