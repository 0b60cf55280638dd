import type { Span } from '../diagnostics/diagnostic.js';
import type { CommandWord, EnvironmentChange, TargetId } from './inputs.js';
import type { ProjectId } from './project.js';

/** How a test tells its result. */
export type TestProtocol = 'exitcode' | 'tap' | 'gtest' | 'rust';

/** A test or a benchmark. */
export interface Test {
  readonly id: string;
  readonly span: Span;
  readonly name: string;
  readonly project: ProjectId;
  readonly benchmark: boolean;
  /** Each is `project` or `project:suite`. */
  readonly suites: readonly string[];
  /** The program, with its interpreter if it needs one. */
  readonly command: readonly CommandWord[];
  readonly args: readonly CommandWord[];
  /** Every target that must be built first, those in the command too. */
  readonly depends: readonly TargetId[];
  readonly env: readonly EnvironmentChange[];
  /** The default is the build folder. */
  readonly workdir?: string;
  /** In seconds. There is no limit when it is zero or less. */
  readonly timeout: number;
  readonly protocol: TestProtocol;
  /** Tests with a higher one start first. */
  readonly priority: number;
  /** Other tests may run beside it. */
  readonly parallel: boolean;
  readonly expectedFail: boolean;
  readonly expectedExitcode: number;
  /** Its output is shown even when it passes. */
  readonly verbose: boolean;
}

/** A named way to run the tests of a project. */
export interface TestSetup {
  readonly id: string;
  readonly span: Span;
  /** `project:name`. */
  readonly name: string;
  readonly isDefault: boolean;
  /** The command that each test runs under; empty for none. */
  readonly wrapper: readonly string[];
  readonly gdb: boolean;
  readonly timeoutMultiplier: number;
  readonly env: readonly EnvironmentChange[];
  readonly excludeSuites: readonly string[];
}
