import type { Slice } from '../slice.js';

/** Which tests to take. */
export interface TestFilter {
  readonly benchmark: boolean;
  /** Patterns of the form `[PROJECT:]NAME`. None takes all. */
  readonly names: readonly string[];
  readonly excludeNames: readonly string[];
  readonly suites: readonly string[];
  readonly excludeSuites: readonly string[];
  readonly setup?: string;
  readonly slice?: Slice;
}

/** All that `kaon test` is asked to do. */
export interface TestRequest extends TestFilter {
  readonly buildDir: string;
  readonly list: boolean;
  readonly rebuild: boolean;
  readonly jobs: number;
  readonly repeat: number;
  /** Stop after this many failures; zero for never. */
  readonly maxfail: number;
  readonly timeoutMultiplier?: number;
  readonly wrapper: readonly string[];
  readonly testArgs: readonly string[];
  readonly gdb: boolean;
  readonly gdbPath: string;
  /** Tests get the terminal, and nothing is logged. */
  readonly interactive: boolean;
  readonly splitStreams: boolean;
  readonly verbose: boolean;
  readonly quiet: boolean;
  readonly printErrorlogs: boolean;
  readonly maxLines: number;
  readonly logbase: string;
}
