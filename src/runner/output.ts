import type { Colors } from 'picocolors/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';

/** Where a runner tells what it does. */
export interface Output {
  /** They change nothing when colour is off. */
  readonly colors: Colors;
  /** Whether `progress` shows anything. */
  readonly isInteractive: boolean;
  /** Writes text to standard output as it is. */
  write(text: string): void;
  /** Writes a line to standard output. */
  line(text?: string): void;
  /** Writes a line to standard error. */
  errorLine(text: string): void;
  /** Shows an error or a warning, with its source line if it has one. */
  diagnostic(diagnostic: Diagnostic): void;
  /** On a terminal, shows one line that whatever is written next replaces. */
  progress(text: string): void;
}

/** What a runner gets from the command that calls it. */
export interface RunContext {
  readonly host: Host;
  readonly output: Output;
  /** The command that starts kaon. */
  readonly selfCommand: readonly string[];
}
