import type { Span } from '../diagnostics/diagnostic.js';
import type { TargetId } from './inputs.js';
import type { ProjectId } from './project.js';

/** What every kind of target has. */
export interface TargetBase {
  readonly id: TargetId;
  readonly span: Span;
  readonly name: string;
  readonly project: ProjectId;
  /** The folder of the build file that declared it. */
  readonly sourceDir: string;
  /** That folder's twin in the build folder. `build_subdir` is not part of it. */
  readonly buildDir: string;
  readonly outputs: readonly string[];
  readonly buildByDefault: boolean;
}
