import type { Crate } from './crate.js';
import type { DependencyId } from './dependency.js';
import type {
  FileInput,
  IncludeDirectories,
  LibraryInput,
  ObjectsInput,
  PathInput,
  SourceInput,
  TargetId,
} from './inputs.js';
import type { LanguageArguments, Settings } from './project.js';
import type { TargetBase } from './target.js';
import type { Language, MachineRole } from './toolchain.js';

export type BuildTargetKind = 'executable' | 'static_library' | 'shared_library' | 'shared_module';

/** A symbolic link beside a shared library. Both are plain file names. */
export interface LibraryAlias {
  readonly name: string;
  readonly pointsTo: string;
}

/** What is needed to compile a list of sources. All that the dependencies bring, but for arguments, is merged in. */
export interface Compilation extends TargetBase {
  readonly machine: MachineRole;
  /** Where objects and generated sources go. */
  readonly privateDir: string;
  /** Headers, objects and libraries may be among them. */
  readonly sources: readonly SourceInput[];
  /** The languages of its own sources. */
  readonly languages: readonly Language[];
  /** Its own `c_args` and their kin. Those of its dependencies, its project and the options come on top. */
  readonly languageArgs: LanguageArguments;
  readonly includeDirectories: readonly IncludeDirectories[];
  /** Its own source and build folders are searched for headers. */
  readonly implicitIncludeDirectories: boolean;
  /** The language that Cython sources are translated to. */
  readonly cythonLanguage?: Language;
  /** Every dependency, direct or not, each once. */
  readonly dependencies: readonly DependencyId[];
  /** Files whose change compiles every source again. */
  readonly compileDepends: readonly PathInput[];
  /** The values that it has in place of its project's `settings`. */
  readonly overrideOptions: Settings;
}

/** An executable or a library. It has one output. */
export interface BuildTarget extends Compilation {
  readonly kind: BuildTargetKind;
  /** Of a target that has Rust sources. */
  readonly crate?: Crate;
  /** Object files that it takes in and does not compile. */
  readonly objects: readonly (SourceInput | ObjectsInput)[];
  /** Files for an editor to show, which have no part in the build. */
  readonly extraFiles: readonly FileInput[];
  /** The header that is precompiled for each language. */
  readonly precompiledHeaders: Readonly<Partial<Record<Language, string>>>;
  /** The value of `gnu_symbol_visibility`; empty for the compiler's default. */
  readonly symbolVisibility: string;
  /** Position-independent code; for an executable, a position-independent executable. */
  readonly positionIndependent: boolean;
  /** The languages of all the code in it, and in the libraries that it links with, or its `link_language` alone. */
  readonly linkedLanguages: readonly Language[];
  /** The language whose compiler links it. Only a static library may have none. */
  readonly linkLanguage?: Language;
  /** The libraries that it names, and those that its dependencies bring. */
  readonly linkWith: readonly LibraryInput[];
  /** Static libraries of which it takes every object. */
  readonly linkWhole: readonly LibraryInput[];
  readonly linkArgs: readonly string[];
  /** Linker arguments that go ahead of its objects. */
  readonly linkEarlyArgs: readonly string[];
  /** Files whose change links it again. */
  readonly linkDepends: readonly PathInput[];
  /** As written, with colons between the folders. So is `installRpath`. */
  readonly buildRpath: string;
  readonly installRpath: string;
  /** The modules that it loads can use its symbols. */
  readonly exportDynamic: boolean;
  /** Its objects are linked into one before they are archived. */
  readonly prelink: boolean;
  /** How many sources go in one unity file; 0 when it is not a unity build. */
  readonly unitySize: number;
  /** The name that the users of a shared library load it by. */
  readonly soname?: string;
  readonly aliases: readonly LibraryAlias[];
  /** The folder that it is installed in, as written; absent when it is not installed. */
  readonly installDir?: string;
  /** It is shared whatever `default_library` says, so nobody links it statically. */
  readonly sharedOnly: boolean;
  /** The other half of `both_libraries()`. */
  readonly twin?: TargetId;
}

/** The result of `compiler.preprocess()`: one output for each source, in the same order. */
export interface PreprocessTarget extends Compilation {
  readonly kind: 'preprocess';
}
