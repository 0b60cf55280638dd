import { basename } from 'node:path';
import { splitWords } from '../host/shell-words.js';
import { firstFound, Miss, type Attempt, type Outcome, type Request, type Search } from './finder.js';
import { versionProblem } from './versions.js';

/** A program such as `sdl2-config`, which prints the arguments for a library. */
export interface ConfigTool {
  /** Its name in a machine file's `[binaries]`. */
  readonly tool: string;
  /** The names that it has on `PATH`, best first, if there are several. */
  readonly programs?: readonly string[];
  /** The arguments that make it print each thing. The defaults are `--version`, `--cflags` and `--libs`. */
  readonly version?: readonly string[];
  readonly cflags?: (request: Request) => readonly string[];
  readonly libs?: (request: Request) => readonly string[];
  /** The library has only headers. */
  readonly headersOnly?: boolean;
  /** Some of its releases cannot print their version. */
  readonly versionOptional?: boolean;
}

/** Calls `use` for each installed copy of a tool whose version fits, until one gives the dependency. */
export function withConfigTool(
  { system, request }: Search,
  { tool, programs, version: versionArgs = ['--version'], versionOptional }: ConfigTool,
  use: (command: readonly string[]) => Outcome,
): Outcome {
  const commands = system.commandsFor(tool, programs);
  if (commands.length === 0) return new Miss(system.missingTool(tool));
  return firstFound(commands, (command) => {
    const program = basename(command[0] ?? tool);
    const result = system.ask([...command, ...versionArgs]);
    if (result.status !== 0 && !versionOptional) return new Miss(`'${program} ${versionArgs.join(' ')}' fails`);
    const version = (result.status === 0 && /\d+(\.\d+)*/.exec(result.stdout)?.[0]) || 'unknown';
    const problem = versionProblem(version, request.version);
    if (problem !== undefined) return new Miss(`${program} is there, but ${problem}`);
    const outcome = use(command);
    if (outcome instanceof Miss) return outcome;
    const readVariable = (name: string): string | undefined => {
      const { status, stdout } = system.ask([...command, `--${name}`]);
      return status === 0 ? stdout.trim() : undefined;
    };
    return { version, readVariable, ...outcome };
  });
}

/** Runs a tool for the compile and the link arguments, side by side. */
export function askForArguments(
  { system }: Search,
  command: readonly string[],
  ...queries: readonly (readonly string[])[]
): Outcome {
  const answers = system.askAll(queries.map((args) => ({ argv: [...command, ...args] })));
  const failed = answers.findIndex(({ status }) => status !== 0);
  if (failed >= 0) {
    const shown = [basename(command[0] ?? ''), ...(queries[failed] ?? [])].join(' ');
    return new Miss(`'${shown}' fails: ${answers[failed]?.stderr.trim().split('\n')[0]}`);
  }
  const [compileArgs = [], linkArgs = []] = answers.map(({ stdout }) => splitWords(stdout));
  return { compileArgs, linkArgs };
}

export function configTool(tool: ConfigTool): Attempt {
  return {
    method: 'config-tool',
    find: (search) => {
      const cflags = tool.cflags?.(search.request) ?? ['--cflags'];
      const libs = tool.headersOnly ? [] : [tool.libs?.(search.request) ?? ['--libs']];
      return withConfigTool(search, tool, (command) => askForArguments(search, command, cflags, ...libs));
    },
  };
}
