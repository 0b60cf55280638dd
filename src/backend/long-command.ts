import { BuildError } from '../diagnostics/diagnostic.js';
import type { Action, Command } from '../planner/action.js';

/** Linux takes 128 KiB in one argument, the shell gets a whole line as one, and a character may need three bytes. */
export const LONGEST_LINE = 40_000;
const WORD_BYTES = 128 * 1024 - 1;
/** What Linux gives one process for its arguments, with the usual size of stack. */
const COMMAND_BYTES = 2 * 1024 * 1024;
/** Each word also takes a pointer and a NUL. */
const WORD_OVERHEAD = 9;

/** GCC, Clang and `ar` agree on what is between double quotes, line breaks included. */
function quoted(word: string): string {
  return /^$|[\s'"\\]/.test(word) ? `"${word.replace(/["\\]/g, '\\$&')}"` : word;
}

/** Splits the words into those that go into a file, as its lines, and those that have to stay in the command. */
function partition(words: readonly string[], syntax: Command['responseFileSyntax']): (string | string[])[] {
  if (syntax !== 'lines') return [words.map(quoted)];
  const parts: (string | string[])[] = [];
  for (const word of words) {
    const last = parts.at(-1);
    // rustc has no quotes, and does not follow one response file to another.
    if (/^@|[\n\r]/.test(word)) parts.push(word);
    else if (Array.isArray(last)) last.push(word);
    else parts.push([word]);
  }
  return parts;
}

function assertStartable(words: readonly string[]): void {
  const sizes = words.map((word) => Buffer.byteLength(word));
  const notes = ['pass the text in a file, which configure_file() can write'];
  if (sizes.some((size) => size > WORD_BYTES)) {
    throw new BuildError(`an argument of '${words[0]}' is longer than the system's limit of 128 KiB`, { notes });
  }
  if (sizes.reduce((sum, size) => sum + size + WORD_OVERHEAD, 0) > COMMAND_BYTES) {
    throw new BuildError(`the arguments of '${words[0]}' are longer than the system's limit of 2 MiB`, { notes });
  }
}

/** The script that holds the commands of an action when they are too long for one line. */
export function scriptPath({ outputs }: Action): string {
  return `${outputs[0]}.kaon-sh`;
}

/** The commands of that script. A tool that reads response files gets its words from them. */
export function scriptCommands({ commands, outputs, target }: Action): Command[] {
  const files: string[] = [];
  const script = commands.flatMap((command): Command[] => {
    const words = command.argv.flat();
    const { responseFileAfter = words.length, responseFileSyntax } = command;
    const writers: Command[] = [];
    const parts = responseFileAfter < words.length ? partition(words.slice(responseFileAfter), responseFileSyntax) : [];
    const rest = parts.map((part) => {
      if (typeof part === 'string') return part;
      const file = `${outputs[0]}${files.length === 0 ? '' : `.${files.length}`}.rsp`;
      files.push(file);
      // The shell has printf built in, so no limit applies to it.
      writers.push({ argv: ['printf', '%s\\n', ...part], stdout: file });
      return `@${file}`;
    });
    const argv = [...words.slice(0, responseFileAfter), ...rest];
    if (target !== undefined) assertStartable(argv);
    return [...writers, { ...command, argv }];
  });
  return files.length === 0 ? script : [...script, { argv: ['rm', '-f', '--', ...files] }];
}
