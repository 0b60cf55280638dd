import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import type { Scope } from '../scope.js';

/** Where a subproject is, and what configures it. */
export interface ProjectSource {
  readonly sourceDir: string;
  /** Its folder, from the top of the build folder. */
  readonly buildPath: string;
  evaluate(scope: Scope): void;
}

/** Subprojects that another build system describes. */
export interface ForeignProjects {
  /** The subproject that provides a dependency which no wrap names. */
  provider(build: Build, dependency: string): string | undefined;
  /** Finds such a subproject. */
  locate(call: BuiltinCall, name: string): ProjectSource | undefined;
  /** Configures a wrap's folder. */
  evaluate(scope: Scope): void;
}
