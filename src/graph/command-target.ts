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

/** A command of the user's, with what it needs. */
export interface UserCommand {
  /** Placeholders such as `@INPUT@` are still in it. */
  readonly command: readonly CommandWord[];
  /** What makes it run again, besides its inputs and the files that it names. */
  readonly depends: readonly PathInput[];
  readonly env: readonly EnvironmentChange[];
}

/** Files that a command makes. With an empty command, the outputs are just those of its generated lists. */
export interface CustomTarget extends TargetBase, UserCommand {
  readonly kind: 'custom';
  readonly inputs: readonly (SourceInput | ObjectsInput)[];
  /** `buildDir` with `build_subdir`. Outputs are named from here. */
  readonly outputDir: string;
  /** Where the generated lists among its inputs are made. */
  readonly privateDir: string;
  /** Those of the outputs that are whole folders. */
  readonly folders: readonly string[];
  /** A file in Make's syntax, in which the command lists what it has read. */
  readonly depfile?: string;
  /** Standard output goes to the output. */
  readonly capture: boolean;
  /** Standard input comes from the input. */
  readonly feed: boolean;
  /** The command has the terminal to itself. */
  readonly console: boolean;
  /** The command runs in every build that needs the target. */
  readonly alwaysStale: boolean;
  /** What the build says of it, in place of the names of its outputs. */
  readonly description?: string;
  /** The command is kaon's own, so no placeholder or backslash in it is rewritten. */
  readonly verbatim?: boolean;
}

/** A command that runs whenever it is asked for. */
export interface RunTarget extends TargetBase, UserCommand {
  readonly kind: 'run';
  /** The command is kaon's own, so no placeholder or backslash in it is rewritten. */
  readonly verbatim?: boolean;
}

/** A name for other targets. */
export interface AliasTarget extends TargetBase {
  readonly kind: 'alias';
  readonly depends: readonly TargetId[];
}

/** One run of a generator. Its own paths are relative to the private folder of the target that uses the list. */
export interface GeneratorStep {
  /** A private input is an output of one of the list's `chained` lists. */
  readonly input: PathInput | { readonly kind: 'private'; readonly path: string };
  readonly outputs: readonly string[];
  /** Those of the outputs that are whole folders. */
  readonly folders: readonly string[];
  readonly depfile?: string;
}

/** The result of `generator.process()`. */
export interface GeneratedList extends UserCommand {
  readonly id: GeneratedListId;
  readonly span: Span;
  /** The folder of the build file that declared it. */
  readonly sourceDir: string;
  /** What `@EXTRA_ARGS@` stands for. */
  readonly extraArgs: readonly string[];
  /** Standard output goes to the output. */
  readonly capture: boolean;
  /** The lists whose outputs it reads. */
  readonly chained: readonly GeneratedListId[];
  readonly steps: readonly GeneratorStep[];
}
