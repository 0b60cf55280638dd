import type { EnvironmentChange, TargetId } from '../graph/inputs.js';
import type { Language } from '../graph/toolchain.js';

/** Words of a command. An inner array is a run of words that many commands share, so a backend can write it once. */
export type Argv = readonly (string | readonly string[])[];

/** One process. It runs in the build folder, unless it has a `cwd`. */
export interface Command {
  readonly argv: Argv;
  readonly cwd?: string;
  readonly env?: readonly EnvironmentChange[];
  /** A file to read standard input from. */
  readonly stdin?: string;
  /** A file that gets standard output, once the process has succeeded and only if the text differs. */
  readonly stdout?: string;
  /** The words after this many may go in a response file, named with `@`, when the command is very long. */
  readonly responseFileAfter?: number;
  /** The tool reads one word a line, as rustc does. The default is GCC's syntax. */
  readonly responseFileSyntax?: 'lines';
}

/** One step of the build. Paths are relative to the build folder, or absolute. */
export interface Action {
  readonly description: string;
  /** Run in order, up to the first that fails. */
  readonly commands: readonly Command[];
  readonly inputs: readonly string[];
  /** Also make it run again when they change, but are not what it works on. */
  readonly implicitInputs?: readonly string[];
  /** Only have to be there first. */
  readonly orderOnlyInputs?: readonly string[];
  readonly outputs: readonly string[];
  /** The outputs of a generator that are whole folders. */
  readonly folders?: readonly string[];
  /** A file in Make's syntax in which the command lists what it read. */
  readonly depfile?: string;
  /** It may leave its outputs untouched, and then what follows need not run. */
  readonly mayKeepOutputs?: boolean;
  readonly alwaysRun?: boolean;
  /** It needs the terminal to itself. */
  readonly console?: boolean;
  readonly role?: 'compile' | 'link' | 'regenerate';
  readonly target?: TargetId;
  /** Of a compile: its language, and the arguments that are not about its files. */
  readonly compile?: {
    readonly language: Language;
    readonly compiler: readonly string[];
    readonly args: readonly string[];
  };
}

/** A name that stands for other outputs or groups. */
export interface Group {
  readonly name: string;
  readonly members: readonly string[];
}

/** How a graph is built. */
export interface Plan {
  readonly actions: readonly Action[];
  readonly groups: readonly Group[];
  /** Files that the actions need, which a backend writes beside its own. */
  readonly files: ReadonlyMap<string, string>;
  /** The outputs that are or may be whole folders, which cleaning must remove too. */
  readonly folders: readonly string[];
  readonly defaultGroup: string;
}
