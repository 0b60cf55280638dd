import { relative, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { applyEnvironment } from '../../graph/environment.js';
import type { EnvironmentChange } from '../../graph/inputs.js';
import type { ProcessResult } from '../../host/host.js';
import { isWithin } from '../../host/paths.js';
import { joinWords } from '../../host/shell-words.js';
import type { BuiltinCall } from '../call.js';
import { FileObject } from '../files/file.js';
import { ListedFiles } from '../files/listed-files.js';
import { TargetObject } from '../files/target-object.js';
import type { CommandValue } from './command-words.js';
import { ProgramObject } from './program.js';
import { searchProgram } from './program-search.js';

export interface SetupCommandOptions {
  /** The default is the current source folder. */
  readonly cwd?: string;
  readonly env?: readonly EnvironmentChange[];
  /** Whether an exit status other than 0 is an error. */
  readonly check: boolean;
  readonly showOutput?: boolean;
  readonly encoding?: 'utf8' | 'latin1';
}

const SHOWN_LINES = 20;

/** The variables by which a script learns where it is. */
export function scriptVariables({ build, scope }: BuiltinCall): EnvironmentChange[] {
  return Object.entries({
    MESON_SOURCE_ROOT: build.sourceDir,
    MESON_BUILD_ROOT: build.buildDir,
    MESON_SUBDIR: relative(build.sourceDir, scope.sourceDir),
    MESONINTROSPECT: joinWords([...build.selfCommand, 'introspect']),
  }).map(([name, value]) => ({ method: 'set', name, values: [value], separator: ':' }));
}

function notBuiltYet({ node }: TargetObject): BuildError {
  return new BuildError(`'${node.name}' is made by the build, so a command that runs during setup cannot use it`, {
    notes: ['run the command during the build, with custom_target()'],
  });
}

function pathOrText(value: CommandValue): string {
  if (typeof value === 'string') return value;
  if (value instanceof FileObject) return value.path;
  if (value instanceof TargetObject) throw notBuiltYet(value);
  if (value.target) throw notBuiltYet(value.target);
  return value.fullPath();
}

function programOf({ build, scope }: BuiltinCall, value: CommandValue | undefined): ProgramObject {
  if (value === undefined) throw new BuildError('the command is empty', { argument: 'command' });
  const name = pathOrText(value);
  if (value instanceof ProgramObject) return value;
  const found = searchProgram(build.host, name, [scope.sourceDir]);
  if (found.isFound) return found;
  throw new BuildError(`the program '${name}' was not found, or is not executable`, { value: name });
}

function failure(argv: readonly string[], { status, stdout, stderr }: ProcessResult): BuildError {
  const output = (stderr.trim() || stdout.trim()).split('\n').slice(-SHOWN_LINES);
  return new BuildError(`the command failed with exit status ${status}: ${joinWords(argv)}`, {
    notes: output.filter((line) => line !== ''),
  });
}

/** Runs a command now. A change in a file that it names configures the project again. */
export function runAtSetup(
  call: BuiltinCall,
  values: readonly CommandValue[],
  { cwd = call.scope.sourceDir, env = [], check, showOutput, encoding }: SetupCommandOptions,
): ProcessResult {
  const { host, graph, reporter, buildDir, sourceDir } = call.build;
  const program = programOf(call, values[0]);
  const args = values.slice(1).map(pathOrText);
  for (const path of [program.path, ...args].map((word) => resolve(cwd, word))) {
    const isOwnOutput = isWithin(buildDir, path) && !isWithin(buildDir, sourceDir);
    if (!isOwnOutput && host.status(path)?.kind === 'file') graph.buildFiles.add(path);
  }

  const argv = [...program.command, ...args];
  const variables = applyEnvironment(host.env, [...scriptVariables(call), ...env]);
  const result = host.run({ argv, cwd, env: variables, encoding });
  call.build.state.get(ListedFiles).forget();
  reporter.detail(`Running command: ${joinWords(argv)}\n-- stdout:\n${result.stdout}\n-- stderr:\n${result.stderr}`);
  const output = (result.stdout + result.stderr).trimEnd();
  if (showOutput && output !== '') reporter.status(output);
  if (result.startError !== undefined) throw new BuildError(`cannot run ${joinWords(argv)}: ${result.startError}`);
  if (check && result.status !== 0) throw failure(argv, result);
  return result;
}
