import { basename } from 'node:path';

/** A word, a redirection or an operator of the shell. */
const TOKEN = /\s*(\d?>&\d|\d?[<>]\s*\/dev\/null\b|&&|\|\||[;|]|(?:[^\s;|&<>()`'"\\]|'[^']*'|"(?:[^"`\\]|\\.)*")+)/gy;
const REDIRECTION = /^\d?[<>]/;
const SEPARATORS = new Set([';', '|', '&&', '||', '{', '}']);
const READERS = new Set(['echo', 'printf', 'test', '[', 'true', 'false', 'grep', 'head', 'tail', 'cat']);
const TOOL = /(^|-)(cc|gcc|g\+\+|c\+\+|clang|clang\+\+|as|ld|ld\.\w+|ar|nm|objcopy)(-[\d.]+)?$/;
const QUERY = /^(-E|-v|--version|--help|-fsyntax-only|-print-.*)$/;
const WRITES_MORE = /^@|save-temps|-M[DFJM]|-Map|-f?dump|-fplugin|-wrapper|--output|^-o./;

/** A name with the shell's process id in it is no other command's. */
function isPrivate(path: string): boolean {
  return /^[\w./-]*\$\$[\w./-]*$/.test(path) && !path.includes('..');
}

function toolOnlyReads(args: readonly string[]): boolean {
  if (args.some((word) => WRITES_MORE.test(word) || word.replaceAll('$$', '').startsWith('$'))) return false;
  const outputs = args.filter((_, index) => args[index - 1] === '-o');
  if (outputs.length === 0) return args.some((word) => QUERY.test(word));
  return outputs.every((path) => path === '/dev/null' || path === '-' || isPrivate(path));
}

function simpleCommandOnlyReads([program, ...args]: readonly string[]): boolean {
  if (program === undefined || READERS.has(program)) return true;
  if (program === 'command') return args[0] === '-v';
  if (program === 'set') return args[0] === '--';
  if (program === 'ccache') return simpleCommandOnlyReads(args);
  if (program === 'mkdir' || program === 'rm') return args.every((word) => word.startsWith('-') || isPrivate(word));
  if (program === 'trap') return onlyReads(args[0]?.replace(/^(["'])(.*)\1$/, '$2') ?? '');
  return TOOL.test(basename(program)) && toolOnlyReads(args);
}

/**
 * Whether a shell command is known to leave nothing behind that another could see, as a compiler probe does.
 * Whatever is not understood, such as a script, counts as writing.
 */
export function onlyReads(command: string): boolean {
  if (command.includes('$(')) return false;
  let words: string[] = [];
  let length = 0;
  for (const [whole, token = ''] of command.matchAll(TOKEN)) {
    length += whole.length;
    if (SEPARATORS.has(token)) {
      if (!simpleCommandOnlyReads(words)) return false;
      words = [];
    } else if (!REDIRECTION.test(token)) words.push(token);
  }
  return length === command.trimEnd().length && simpleCommandOnlyReads(words);
}
