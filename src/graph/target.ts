import type { Span } from '../diagnostics/diagnostic.js';
import type { TargetId } from './inputs.js';
import type { ProjectId } from './project.js';

/** What every kind of target has. */
export interface TargetBase {
  readonly id: TargetId;
  /** The call that declared it. */
  readonly span: Span;
  /** As the build file gives it. Two targets may have the same. */
  readonly name: string;
  readonly project: ProjectId;
  /** The folder of the build file that declared it. */
  readonly sourceDir: string;
  /** That folder's twin in the build folder. `build_subdir` is not part of it. */
  readonly buildDir: string;
  /** The files and folders that it makes. A run or alias target has none. */
  readonly outputs: readonly string[];
  /** It is built when no target is asked for. */
  readonly buildByDefault: boolean;
}
