import type { Span } from '../diagnostics/diagnostic.js';
import type {
  CommandWord,
  EnvironmentChange,
  GeneratedListId,
  ObjectsInput,
  PathInput,
  SourceInput,
  TargetId,
} from './inputs.js';
import type { TargetBase } from './target.js';

export interface CustomTarget extends TargetBase {
  readonly kind: 'custom';
  /** Placeholders such as `@INPUT@` are still in it. */
  readonly command: readonly CommandWord[];
  readonly inputs: readonly (SourceInput | ObjectsInput)[];
  readonly depends: readonly PathInput[];
  readonly env: readonly EnvironmentChange[];
  /** Where the generated lists among its inputs are made. */
  readonly privateDir: string;
}

/** A command that runs whenever it is asked for. */
export interface RunTarget extends TargetBase {
  readonly kind: 'run';
  readonly command: readonly CommandWord[];
  readonly depends: readonly TargetId[];
  readonly env: readonly EnvironmentChange[];
}

export interface AliasTarget extends TargetBase {
  readonly kind: 'alias';
  readonly depends: readonly TargetId[];
}

/** One run of a generator. */
export interface GeneratorStep {
  readonly input: PathInput | { readonly kind: 'private'; readonly path: string };
  /** Relative to the private folder of the target that uses the list. */
  readonly outputs: readonly string[];
}

/** The result of `generator.process()`. */
export interface GeneratedList {
  readonly id: GeneratedListId;
  readonly span: Span;
  readonly steps: readonly GeneratorStep[];
}
