import { dirname } from 'node:path';
import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type { UserCommand } from '../../graph/command-target.js';
import type { CommandWord, PathInput } from '../../graph/inputs.js';
import type { Command } from '../action.js';
import type { Planner } from '../planner.js';
import { builtExecutable, exeWrapperFor } from './exe-wrapper.js';

/** Gives an error that planning finds the place of the declaration. */
export function blaming<T>(span: Span, plan: () => T): T {
  try {
    return plan();
  } catch (error) {
    throw error instanceof BuildError ? error.locate(span) : error;
  }
}

/** Meson turns every backslash in the strings of a command into a slash. */
export function withSlashes(words: readonly CommandWord[]): CommandWord[] {
  return words.map((word) => (typeof word === 'string' ? word.replaceAll('\\', '/') : word));
}

/** The files that a command names or depends on. */
export function neededFiles(planner: Planner, { command, depends }: UserCommand): string[] {
  const named = command.filter((word): word is PathInput => typeof word !== 'string');
  return [...new Set([...named, ...depends].map(({ path }) => planner.relative(path)))];
}

/** The placeholders for the folders of the build, which every kind of command has. */
export function rootPlaceholders(planner: Planner, sourceDir: string): Record<string, string> {
  return {
    SOURCE_ROOT: planner.relative(planner.graph.sourceDir),
    BUILD_ROOT: '.',
    CURRENT_SOURCE_DIR: planner.relative(sourceDir),
  };
}

/** The processes for words whose placeholders are filled in. As in Meson, `&&` chains two, unless a stream is redirected. */
export function toProcesses(
  planner: Planner,
  words: readonly CommandWord[],
  setting: Omit<Command, 'argv'>,
): Command[] {
  const end = setting.stdin === undefined && setting.stdout === undefined ? words.indexOf('&&') : -1;
  if (end > 0 && end < words.length - 1) {
    return [...toProcesses(planner, words.slice(0, end), setting), ...toProcesses(planner, words.slice(end + 1), {})];
  }
  const argv = words.map((word, index) => {
    if (typeof word === 'string') return word;
    return index === 0 || builtExecutable(planner, word) ? word.path : planner.relative(word.path);
  });
  return [{ ...setting, argv: [...exeWrapperFor(planner, words), ...argv] }];
}

interface Places {
  readonly outputs: readonly string[];
  /** Those of the outputs that are whole folders. */
  readonly folders: readonly string[];
  readonly depfile?: string;
  /** Further folders that the command writes in. */
  readonly scratch?: readonly string[];
}

/**
 * Makes the folders that a command needs; a backend makes only those that hold outputs. A folder that is an output
 * starts empty, and is dated once the command has succeeded.
 */
export function preparing(
  { outputs, folders, depfile, scratch = [] }: Places,
  processes: readonly Command[],
): Command[] {
  const isMade = (folder: string): boolean => folder === '.' || outputs.some((path) => path.startsWith(`${folder}/`));
  const missing = [...scratch, ...(depfile === undefined ? [] : [dirname(depfile)])].filter((path) => !isMade(path));
  const onPaths = (argv: readonly string[], paths: readonly string[]): Command[] =>
    paths.length === 0 ? [] : [{ argv: [...argv, '--', ...paths] }];
  return [
    ...onPaths(['rm', '-rf'], folders),
    ...onPaths(['mkdir', '-p'], [...folders, ...missing]),
    ...processes,
    ...onPaths(['touch', '-c'], folders),
  ];
}
