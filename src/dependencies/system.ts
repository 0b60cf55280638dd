import type { Reporter } from '../diagnostics/reporter.js';
import type { OptionValue } from '../graph/project.js';
import type { Language, Machine } from '../graph/toolchain.js';
import type { Environment, Host, ProcessResult, RunningProcess } from '../host/host.js';
import { findOnPath } from '../host/search-path.js';
import { joinWords } from '../host/shell-words.js';
import type { MachineConfig } from '../options/machine-file.js';
import type { Prober } from '../toolchain/checks/prober.js';

/** What the build knows of the machine that a dependency is wanted for. */
export interface SystemFacts {
  readonly host: Host;
  readonly reporter: Reporter;
  readonly machine: Machine;
  /** It is not the machine that runs the build, so the tools on `PATH` do not describe it. */
  readonly foreign: boolean;
  readonly config: MachineConfig;
  /** A folder that a finder may fill, and must remove again. */
  readonly scratchDir: string;
  /** Starts a program that only looks something up, or gives its earlier answer. */
  startTool(argv: readonly string[], env: Environment): RunningProcess;
  /** Gives the path of a script for such a program. */
  toolScript(text: string, suffix: string): string;
  /** Keeps what has been worked out from files until one may have changed. */
  whileFilesStand<T>(key: string, compute: () => T): T;
  option(name: string): OptionValue | undefined;
  prober(language: Language): Prober | undefined;
  /** The command that `meson.override_find_program()` has given a tool. */
  overriddenTool(name: string): readonly string[] | undefined;
}

function asList(value: OptionValue | undefined): readonly string[] {
  if (value === undefined) return [];
  return typeof value === 'object' ? value : [String(value)];
}

/** One machine, as finders see it. What it learns lasts for one configure run, so a later run sees any change. */
export class System {
  private readonly tools = new Map<unknown, unknown>();

  constructor(readonly facts: SystemFacts) {}

  get host(): Host {
    return this.facts.host;
  }

  /** The one instance of a tool's class for this machine. */
  tool<T>(kind: new (system: System) => T): T {
    if (!this.tools.has(kind)) this.tools.set(kind, new kind(this));
    return this.tools.get(kind) as T;
  }

  listOption(name: string): readonly string[] {
    return asList(this.facts.option(name));
  }

  /** A machine file's property; empty when it is not set. */
  property(name: string): readonly string[] {
    return asList(this.facts.config.properties.get(name));
  }

  /** The compiler of a language, or else the one that links most. */
  prober(language?: Language): Prober | undefined {
    return language ? this.facts.prober(language) : (this.facts.prober('cpp') ?? this.facts.prober('c'));
  }

  isFile(path: string): boolean {
    return this.host.status(path)?.kind === 'file';
  }

  /** The command of a tool that the machine file or the environment names, or else of those on `PATH`. */
  commandsFor(tool: string, programs: readonly string[] = [tool], searchPath = !this.facts.foreign): string[][] {
    const configured = this.facts.overriddenTool(tool) ?? this.facts.config.binary(tool);
    const commands = configured ? [configured] : searchPath ? programs.map((program) => [program]) : [];
    return commands.flatMap(([program = '', ...args]) => {
      const path = findOnPath(this.host, program);
      return path === undefined ? [] : [[path, ...args]];
    });
  }

  /** Why `commandsFor()` gave nothing. */
  missingTool(tool: string): string {
    const configured = this.facts.config.binary(tool);
    if (configured) return `'${joinWords(configured)}' cannot be run`;
    return this.facts.foreign ? `the cross file has no '${tool}' in [binaries]` : `'${tool}' is not on PATH`;
  }

  /** Runs queries side by side, each at most once. `env` is added to the host's own. */
  askAll(queries: readonly { readonly argv: readonly string[]; readonly env?: Environment }[]): ProcessResult[] {
    const running = queries.map(({ argv, env }) => this.facts.startTool(argv, { ...this.host.env, ...env }));
    return running.map((answer) => answer.wait());
  }

  ask(argv: readonly string[], env?: Environment): ProcessResult {
    return this.askAll([{ argv, env }])[0] as ProcessResult;
  }

  logged(argv: readonly string[], result: ProcessResult): ProcessResult {
    const output = `${result.stdout}${result.stderr}${result.startError ?? ''}`.trimEnd();
    this.facts.reporter.detail(`Ran ${joinWords(argv)} -> ${result.status}\n${output}`);
    return result;
  }
}
