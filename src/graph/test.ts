import type { Span } from '../diagnostics/diagnostic.js';
import type { CommandWord, EnvironmentChange, TargetId } from './inputs.js';
import type { ProjectId } from './project.js';

export interface Test {
  readonly id: string;
  readonly span: Span;
  readonly name: string;
  readonly project: ProjectId;
  readonly benchmark: boolean;
  readonly command: readonly CommandWord[];
  readonly depends: readonly TargetId[];
}

export interface TestSetup {
  readonly id: string;
  readonly span: Span;
  readonly env: readonly EnvironmentChange[];
}
