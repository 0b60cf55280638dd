import type { Span } from '../diagnostics/diagnostic.js';
import type { CommandWord, TargetId } from './inputs.js';
import type { ProjectId } from './project.js';

/** The value of `install_mode`. An owner or a group is a name or a number. */
export interface InstallMode {
  /** Absent for the default: readable by all, executable if the source is, less `install_umask`. */
  readonly permissions?: number;
  readonly owner?: string | number;
  readonly group?: string | number;
}

/** The section of `intro-install_plan.json` that lists a file. */
export type FileCategory = 'data' | 'headers' | 'man' | 'configure' | 'python' | 'depmf';

interface InstallBase {
  readonly id: string;
  readonly span: Span;
  readonly project: ProjectId;
  /** The whole path that it gets, relative to the prefix unless it is absolute. */
  readonly destination: string;
  /** The destination with the directory that it lies in as a placeholder: `{libdir}/x.so`. */
  readonly destinationName: string;
  /** The user's, or the usual one for its kind or place. Without one, `--tags` never selects it. */
  readonly tag?: string;
  readonly mode?: InstallMode;
}

/** What a rule puts at its destination. */
export type InstallContent =
  /** An output of a target: a file or a whole folder. */
  | { readonly kind: 'target'; readonly target: TargetId; readonly source: string }
  | {
      readonly kind: 'file';
      readonly source: string;
      readonly category: FileCategory;
      readonly followSymlinks?: boolean;
    }
  | {
      readonly kind: 'directory';
      readonly source: string;
      /** Both are relative to `source`. */
      readonly excludeFiles: readonly string[];
      readonly excludeDirectories: readonly string[];
      readonly followSymlinks?: boolean;
    }
  | { readonly kind: 'empty-directory' }
  /** `target` is the shared library that it is an alias of. */
  | { readonly kind: 'symlink'; readonly pointsTo: string; readonly target?: TargetId };

/** One thing that installing puts in place. */
export type InstallRule = InstallBase & InstallContent;

/** A command that runs after setup, after installing, or on the tree of a source archive. */
export interface Script {
  readonly id: string;
  readonly span: Span;
  readonly project: ProjectId;
  readonly stage: 'postconf' | 'install' | 'dist';
  readonly command: readonly CommandWord[];
  /** What `install --tags` selects it by. */
  readonly tag?: string;
  /** It does not run when `DESTDIR` is set. */
  readonly skipIfDestdir?: boolean;
  /** It also runs under `--dry-run`. */
  readonly dryRun?: boolean;
}
