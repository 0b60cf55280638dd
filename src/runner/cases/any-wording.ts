import { basename, resolve } from 'node:path';
import type { Host } from '../../host/host.js';
import type { ExpectedLine } from './spec.js';

/** Strings and comments, whose brackets do not count, or else one character. It must cope with faulty syntax. */
const PIECE = /'''[^]*?'''|'(?:\\[^]|[^'\\])*'|#.*|[^]/g;
const SEVERITY = /\b(ERROR|WARNING|DEPRECATION):/;
const LOCATED = /^(?:\S+\| )?(.*?):(\d+)(?::\d+)?: (ERROR|WARNING|DEPRECATION):/;

/** The start of the text, up to the first line end outside brackets. */
function firstStatement(text: string): string {
  let depth = 0;
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    if (piece === '\n' && depth <= 0) return text.slice(0, index);
    if (/^[([{]$/.test(piece)) depth++;
    if (/^[)\]}]$/.test(piece)) depth--;
  }
  return text;
}

/** Makes each `expect_error` of a build file take any error. Every line keeps its number. */
export function expectAnyError(text: string): string {
  const [first = '', ...blocks] = text.split(/(?<=^[ \t]*testcase[ \t]+)(?=expect_error)/m);
  const rewritten = blocks.map((block) => {
    const call = firstStatement(block);
    return `expect_error('.*', how: 're')${call.replace(/[^\n]/g, '')}${block.slice(call.length)}`;
  });
  return first + rewritten.join('');
}

function isErrorWord(word: string | undefined): boolean {
  return word === 'ERROR';
}

/** Whether `line` is among the lines of the statement that starts on `firstLine`. */
function isInStatement(host: Host, path: string, firstLine: number, line: number): boolean {
  const lines = new TextDecoder().decode(host.readFile(path)).split('\n');
  const length = firstStatement(lines.slice(firstLine - 1).join('\n')).split('\n').length;
  return line >= firstLine && line < firstLine + length;
}

/** Holds an expected error or warning to its file and statement. Other lines of Meson's own wording bind nothing. */
export function checkPlace(host: Host, cwd: string, expected: ExpectedLine, lines: readonly string[]): string[] {
  const text = expected.isPattern ? expected.line.replace(/\\(\W)/g, '$1') : expected.line;
  const severity = SEVERITY.exec(text)?.[1];
  if (severity === undefined || expected.count === 0) return [];
  const what = isErrorWord(severity) ? 'error' : 'warning';
  const ofSeverity = lines.filter((line) => {
    const word = SEVERITY.exec(line)?.[1];
    return word !== undefined && isErrorWord(word) === isErrorWord(severity);
  });

  const [, file, firstLine] = LOCATED.exec(text) ?? [];
  // A pattern with alternatives names no one place.
  if (file === undefined || (expected.isPattern && file.includes('|'))) {
    return ofSeverity.length > 0 ? [] : [`there is no ${what} in place of: ${expected.line}`];
  }
  const isSameFile = (path: string): boolean =>
    expected.isPattern ? basename(path) === basename(file) : resolve(cwd, path) === resolve(cwd, file);
  const found = ofSeverity.some((actual) => {
    const [, path, line] = LOCATED.exec(actual) ?? [];
    return path && isSameFile(path) && isInStatement(host, resolve(cwd, path), Number(firstLine), Number(line));
  });
  return found ? [] : [`there is no ${what} in the statement of: ${expected.line}`];
}
