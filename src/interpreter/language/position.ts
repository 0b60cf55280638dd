import type * as ast from '../../parser/ast.js';
import type { Value } from '../../values/value.js';

/** A build file that is being run. The next frame is the block of its statements. */
export interface FileFrame {
  readonly kind: 'file';
  readonly sourceDir: string;
  readonly buildDir: string;
}

/** The statements of a file, a branch or a loop's round. The one at `index` is running. */
export interface BlockFrame {
  readonly kind: 'block';
  readonly statements: readonly ast.Statement[];
  index: number;
}

/** A `foreach`. The member at `index` is in its variables. */
export interface LoopFrame {
  readonly kind: 'loop';
  readonly node: ast.Foreach;
  /** An array, a dictionary, or an object with `items()`, such as a range. */
  readonly items: Value;
  index: number;
}

/** One of the things that the evaluator is inside. */
export type Frame = FileFrame | BlockFrame | LoopFrame;
