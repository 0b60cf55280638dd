/**
 * How far the compiler goes. `preprocess` and `assemble` print their product. `run` links, and then runs the program.
 */
export type CheckMode = 'preprocess' | 'assemble' | 'compile' | 'link' | 'run';

/** One question to a compiler. Two checks with the same data have the same answer. */
export interface Check {
  /** The compiler, without its launcher. */
  readonly command: readonly string[];
  readonly mode: CheckMode;
  /** How the mode is spelled. The default is GCC's way. */
  readonly syntax?: 'rustc';
  /** Every argument, but for the mode's own and the names of the source and the output. */
  readonly args: readonly string[];
  readonly code: string;
  /** The suffix of the source, which tells the compiler its language. */
  readonly suffix: string;
  /** A file that holds `code` and is compiled where it lies, so that it finds the headers beside it. */
  readonly file?: string;
  /** What the program of a `run` check runs under. */
  readonly wrapper?: readonly string[];
  /** Its program is empty, and runs only to show that it can. So that, too, may be remembered. */
  readonly isTrial?: boolean;
}

export interface CheckResult {
  /** Whether the compiler succeeded. */
  readonly success: boolean;
  readonly stdout: string;
  readonly stderr: string;
  /** The file that the compiler wrote. It lasts until setup ends. */
  readonly output: string;
  /** Of a `run` check that linked. */
  readonly program?: { readonly status: number; readonly stdout: string; readonly stderr: string };
}

/** An answer that is being worked out. */
export interface Pending<T> {
  /** Blocks until it is known. */
  wait(): T;
  /** Whether a process is at work on it, which gets on while the caller does something else. */
  isUnderWay?(): boolean;
}

export function ready<T>(value: T): Pending<T> {
  return { wait: () => value };
}

/** `next` runs once, when the answer is first waited for. */
export function andThen<T, U>(pending: Pending<T>, next: (value: T) => U): Pending<U> {
  let known: { readonly value: U } | undefined;
  return { wait: () => (known ??= { value: next(pending.wait()) }).value };
}
