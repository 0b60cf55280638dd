import type { ProcessResult } from '../../host/host.js';
import type { Check } from './check.js';

/** What a batch says of one member: the answer that it would get alone, or what to try next. */
export type Finding = Pick<ProcessResult, 'status' | 'stdout'> | 'alone' | 'again';

/** A way to put many checks of one kind to one process. */
export interface BatchKind {
  readonly name: string;
  /** One check for all the items. `first` is the lone check of the first. */
  combine(first: Check, items: readonly string[], shared: readonly string[]): Check;
  /** One finding for each item. An answer must be certain; whatever is in doubt runs alone. */
  read(result: ProcessResult, items: readonly string[]): readonly Finding[];
}

/** Checks can share a process when they have the same kind, compiler and `group`. */
export interface Membership {
  readonly kind: BatchKind;
  /** What the members have in common: the code that comes first, or the arguments before their own. */
  readonly shared: readonly string[];
  /** Whether the item is one of the arguments, so that those need not agree. */
  readonly ownsArguments?: boolean;
  readonly item: string;
}

export const YES: Finding = { status: 0, stdout: '' };
export const NO: Finding = { status: 1, stdout: '' };

export function batchKey({ command, mode, args, suffix }: Check, { kind, shared, ownsArguments }: Membership): string {
  return JSON.stringify([kind.name, command, mode, suffix, shared, ownsArguments ? [] : args]);
}

/** After a failure, the members that the messages name run alone, and the others form a new batch. */
export function blame(items: readonly string[], isNamed: (item: string, index: number) => boolean): Finding[] {
  const named = items.map(isNamed);
  const others = named.includes(true) ? 'again' : 'alone';
  return named.map((isSuspect) => (isSuspect ? 'alone' : others));
}
