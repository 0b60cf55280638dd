import type { Span } from '../diagnostics/diagnostic.js';
import type { Language, MachineRole } from './toolchain.js';

/** Empty for the main project, and otherwise the subproject's name; `build:NAME` when built for the build machine. */
export type ProjectId = string;

/** The value of an option. That of a feature is `enabled`, `disabled` or `auto`. */
export type OptionValue = string | number | boolean | readonly string[];
/** Values by the names of their options. */
export type Settings = Readonly<Record<string, OptionValue>>;

export type LanguageArguments = Readonly<Partial<Record<Language, readonly string[]>>>;

/** What `add_project_arguments()` and its kin have added. */
export type AddedArguments = Readonly<
  Record<MachineRole, { readonly compile: LanguageArguments; readonly link: LanguageArguments }>
>;

/** The main project, or a subproject that was configured. */
export interface Project {
  readonly id: ProjectId;
  readonly span: Span;
  /** The name in `project()`. */
  readonly name: string;
  /** The name of the subproject's folder or wrap; empty for the main project. */
  readonly subproject: string;
  readonly version: string;
  readonly licenses: readonly string[];
  /** The files that `license_files` names. */
  readonly licenseFiles: readonly string[];
  readonly sourceDir: string;
  readonly buildDir: string;
  /** The value that each built-in, base and compiler option has in this project, by plain name (`c_std`). */
  readonly settings: Readonly<Record<MachineRole, Settings>>;
  readonly arguments: AddedArguments;
}

/** A built-in, base, compiler or project option. */
export interface Option {
  /** As `-D` takes it: `c_std`, `build.c_args`, `sub:tests`. */
  readonly name: string;
  readonly section: 'core' | 'backend' | 'base' | 'compiler' | 'directory' | 'user' | 'test';
  readonly machine: MachineRole | 'any';
  readonly type: 'string' | 'boolean' | 'combo' | 'integer' | 'array' | 'feature';
  readonly description: string;
  readonly value: OptionValue;
  /** What a combo, or an item of an array, may be. */
  readonly choices?: readonly string[];
  readonly min?: number;
  readonly max?: number;
}
