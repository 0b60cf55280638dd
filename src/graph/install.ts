import type { Span } from '../diagnostics/diagnostic.js';
import type { CommandWord, TargetId } from './inputs.js';
import type { ProjectId } from './project.js';

export interface InstallMode {
  readonly permissions?: number;
  readonly owner?: string | number;
  readonly group?: string | number;
}

interface InstallBase {
  readonly id: string;
  readonly span: Span;
  readonly project: ProjectId;
  /** The whole path that it gets, relative to the prefix unless it is absolute. */
  readonly destination: string;
  /** The destination with the option that it came from as a placeholder: `{libdir}/x.so`. */
  readonly destinationName: string;
  /** Absent when the user gave none; the planner then guesses one from the destination. */
  readonly tag?: string;
  readonly mode?: InstallMode;
}

export type InstallRule = InstallBase &
  (
    | { readonly kind: 'target'; readonly target: TargetId; readonly source: string }
    | {
        readonly kind: 'file';
        readonly source: string;
        readonly category: 'data' | 'headers' | 'man' | 'configure' | 'python' | 'depmf';
        readonly followSymlinks?: boolean;
      }
    | {
        readonly kind: 'directory';
        readonly source: string;
        readonly excludeFiles: readonly string[];
        readonly excludeDirectories: readonly string[];
        readonly followSymlinks?: boolean;
      }
    | { readonly kind: 'empty-directory' }
    | { readonly kind: 'symlink'; readonly pointsTo: string }
  );

export interface Script {
  readonly id: string;
  readonly span: Span;
  readonly project: ProjectId;
  readonly stage: 'postconf' | 'install' | 'dist';
  readonly command: readonly CommandWord[];
  readonly tag?: string;
  readonly skipIfDestdir?: boolean;
  readonly dryRun?: boolean;
}
