import type { ProcessResult } from '../../../host/host.js';
import type { Check } from '../check.js';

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

/** Says whether a check with these arguments may join a batch, and which. */
export type Admission = (args: readonly string[]) => Membership | undefined;

/** Errors that depend on no other member's code or arguments. */
const INDEPENDENT_ERRORS =
  /^-Werror=(?:implicit-function-declaration|unknown-warning-option|unused-command-line-argument|ignored-optimization-argument)$/;

/** One member can silence a warning that would fail another, as by using a function that would be unused. */
export function failsOnWarnings(args: readonly string[]): boolean {
  const checksFormats = args.includes('-Wformat') && !args.includes('-Wno-format') && !args.includes('-Wformat=0');
  return args.some(
    (arg) =>
      /^(?:-Werror|--?pedantic-errors|@|--?specs|--config|-Wp,|-Xclang)/.test(arg) &&
      !INDEPENDENT_ERRORS.test(arg) &&
      !(checksFormats && arg === '-Werror=format-security'),
  );
}

/** Whether what follows this code cannot change what it means. */
export function isSelfContained(prefix: string): boolean {
  return !/pragma|(?:\\|\?\?\/)\s*$/i.test(prefix);
}

/** The lines of one member, under a file name by which the compiler's errors tell whose they are. */
export function memberLines(index: number, code: string): string {
  return `#line 1 "kaon_member_${index}"\n${code}`;
}

export function blameErrors({ stderr }: ProcessResult, items: readonly string[]): Finding[] {
  const named = new Set(stderr.match(/(?<=^kaon_member_)\d+(?=:[\d:]+ (?:error|fatal error|note: in expansion))/gm));
  return blame(items, (_, index) => named.has(String(index)));
}
