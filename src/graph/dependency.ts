import type { Span } from '../diagnostics/diagnostic.js';
import type { FileInput, IncludeDirectories, LibraryInput, ObjectsInput, SourceInput } from './inputs.js';
import type { Language } from './toolchain.js';

/** Tells a dependency from the others of one graph. */
export type DependencyId = string;

export type IncludeType = 'preserve' | 'system' | 'non-system';

/** What a target gains by using a library, from this build or from the system. */
export interface Dependency {
  readonly id: DependencyId;
  readonly span: Span;
  /** What it was looked for by. One from `declare_dependency()` has none, and this is empty. */
  readonly name: string;
  /** As `type_name()` gives it: `internal`, `pkgconfig`, `library`, `system`, `not-found` and so on. */
  readonly kind: string;
  readonly found: boolean;
  /** As `version()` gives it. */
  readonly version: string;
  /** The conditions on the version that it was asked for with. */
  readonly versionConditions: readonly string[];
  readonly includeType: IncludeType;
  /** These and `includeDirectories` already have the form that `include_type` asks for. */
  readonly compileArgs: readonly string[];
  readonly includeDirectories: readonly IncludeDirectories[];
  /** What it sets with `--cfg` in the crates that use it. */
  readonly rustCfg?: readonly string[];
  readonly linkArgs: readonly string[];
  readonly linkWith: readonly LibraryInput[];
  readonly linkWhole: readonly LibraryInput[];
  readonly sources: readonly SourceInput[];
  readonly objects: readonly ObjectsInput[];
  readonly extraFiles: readonly FileInput[];
  /** Those that it brings directly. */
  readonly dependencies: readonly DependencyId[];
  /** The language of the compiler that found it. A target that uses it is linked as that language. */
  readonly language?: Language;
  /** For `get_variable()`. Those that a tool must be asked for, as in a `.pc` file, are not here. */
  readonly variables: Readonly<Record<string, string>>;
}

export type DependencyFields = Partial<Omit<Dependency, 'id' | 'span'>>;

export const EMPTY_DEPENDENCY: Omit<Dependency, 'id' | 'span'> = {
  name: '',
  kind: 'internal',
  found: true,
  version: 'unknown',
  versionConditions: [],
  includeType: 'preserve',
  compileArgs: [],
  includeDirectories: [],
  linkArgs: [],
  linkWith: [],
  linkWhole: [],
  sources: [],
  objects: [],
  extraFiles: [],
  dependencies: [],
  variables: {},
};
