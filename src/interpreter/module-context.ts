import type { Reporter } from '../diagnostics/reporter.js';
import type { JsonValue } from '../graph/graph.js';
import type { NodeLookup } from '../graph/lookup.js';
import type { OptionValue } from '../graph/project.js';
import type { Language, Machine, MachineRole } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';
import type { BuildObject, Dict, List, Value } from '../values/value.js';

export type Keywords = Dict | Readonly<Record<string, Value | undefined>>;

/** What a module can see and do, in the project and the folder that called it. */
export interface ModuleContext {
  readonly name: string;
  readonly version: string;
  /** Empty in the main project. */
  readonly subproject: string;
  /** The main project's source folder. */
  readonly sourceRoot: string;
  /** The folder of this project's or subproject's first build file. */
  readonly projectSourceDir: string;
  /** The top of the build folder. */
  readonly buildRoot: string;
  /** The folder of the calling build file. */
  readonly sourceDir: string;
  /** That folder's twin in the build folder. */
  readonly buildDir: string;
  readonly isCross: boolean;
  readonly host: Host;
  readonly log: Pick<Reporter, 'status' | 'detail' | 'result'>;
  /** The nodes of the graph so far. */
  readonly nodes: NodeLookup;

  /** Calls a global function as the build file would. Keywords that are `undefined` are left out. */
  invoke(name: string, positional?: List, keywords?: Keywords): Value | undefined;
  /** Calls a method of an object as the build file would; `'meson'` stands for the `meson` object. */
  invokeMethod(
    receiver: BuildObject | 'meson',
    name: string,
    positional?: List,
    keywords?: Keywords,
  ): Value | undefined;

  machine(native?: boolean): Machine;
  /** The languages that this project has added. */
  languages(native?: boolean): readonly Language[];
  /** The project and then the global compile arguments that have been added so far, as a command line has them. */
  addedArguments(language: Language, native?: boolean): readonly string[];
  option(name: string, machine?: MachineRole): OptionValue | undefined;
  /** An option as a target with these `override_options` sees it. */
  targetOption(name: string, overrides: ReadonlyMap<string, OptionValue>, native?: boolean): OptionValue | undefined;
  /** A tool's command from the machine file or the environment. */
  configuredBinary(name: string, native?: boolean): readonly string[] | undefined;

  /** Makes a change in this file configure the project again. */
  dependOnFile(path: string): void;
  /** Writes a file in the build folder. One whose content is the same is left alone. */
  writeFile(path: string, data: string | Uint8Array): void;
  /** Puts plain data in the graph's `moduleData`. */
  publish(key: string, data: JsonValue): void;
  /** Runs once the main project has been evaluated and its summary printed. */
  onFinish(finish: () => void): void;
}
