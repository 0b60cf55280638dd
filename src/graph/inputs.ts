/** Tells a target from all others. It stays the same while the folder, name and kind do; its form is no promise. */
export type TargetId = string;
/** Tells a generated list from the others of one graph. */
export type GeneratedListId = string;

/** A file that is there once setup has ended. `built` says that setup wrote it, in the build folder. */
export interface FileInput {
  readonly kind: 'file';
  readonly path: string;
  readonly built: boolean;
}

/** One output of a target. */
export interface OutputInput {
  readonly kind: 'output';
  readonly target: TargetId;
  readonly path: string;
}

/** The outputs of `generator.process()`. They have no paths of their own: each user makes them in its private folder. */
export interface GeneratedInput {
  readonly kind: 'generated';
  readonly list: GeneratedListId;
}

/** Object files that a build target compiles. */
export interface ObjectsInput {
  readonly kind: 'objects';
  readonly target: TargetId;
  /** The sources whose objects are meant. Absent for all of them. */
  readonly sources?: readonly SourceInput[];
  /** Also the objects that the target took from others. */
  readonly recursive: boolean;
}

/** A file or folder whose path is known. */
export type PathInput = FileInput | OutputInput;
export type SourceInput = PathInput | GeneratedInput;

/** A word of a command. The first may be a built executable, which in a cross build runs under the wrapper. */
export type CommandWord = string | PathInput;

/** A change of one variable. `values` are joined with `separator`, which also sets them off from the old value. */
export type EnvironmentChange =
  | {
      readonly method: 'set' | 'append' | 'prepend';
      readonly name: string;
      readonly values: readonly string[];
      readonly separator: string;
    }
  | { readonly method: 'unset'; readonly name: string };

/** One folder of `include_directories()`. A relative one has a twin in the build folder. */
export interface IncludeDirectory {
  readonly source: string;
  readonly build?: string;
}

/** The result of one `include_directories()`. */
export interface IncludeDirectories {
  readonly directories: readonly IncludeDirectory[];
  /** Warnings about the headers in them are suppressed. */
  readonly system: boolean;
}

/** A library to link with: a build target, or an output of a custom target. */
export interface LibraryInput extends OutputInput {
  /** It was given as both libraries, so the target's `twin` may stand in for it. */
  readonly either?: boolean;
}

/** Equal for two inputs that are the same source. */
export function sourceKey(source: SourceInput): string {
  return source.kind === 'generated' ? source.list : source.path;
}
