import { InvalidArgumentError, type Command } from 'commander';
import { BuildError } from '../diagnostics/diagnostic.js';
import { splitWords } from '../host/shell-words.js';
import type { RunContext } from '../runner/output.js';
import type { Slice } from '../runner/slice.js';

/** What `subcommands/NAME.ts` exports as `subcommand`. */
export interface Subcommand<Flags = never> {
  /** Declares the flags and operands. A parser that throws `InvalidArgumentError` gives exit status 2. */
  define(command: Command): void;
  /** Gives the exit status. A `BuildError` that it throws is shown, and gives 1. */
  run(context: RunContext, flags: Flags, operands: readonly string[]): number | Promise<number>;
}

/** Parses a flag that may be given many times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function integer(text: string): number {
  if (!/^[-+]?\d+$/.test(text)) throw new InvalidArgumentError('It must be an integer.');
  return Number(text);
}

export function decimal(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

/** Parses a flag whose value is split as a shell would split it. */
export function shellWords(text: string): string[] {
  try {
    return splitWords(text);
  } catch (error) {
    throw error instanceof BuildError ? new InvalidArgumentError(error.message) : error;
  }
}

export function positiveInteger(text: string): number {
  if (integer(text) < 1) throw new InvalidArgumentError('It must be 1 or more.');
  return Number(text);
}

export function slice(text: string): Slice {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count) throw new InvalidArgumentError('It must be I/N, where I is from 1 to N.');
  return { index, count };
}
