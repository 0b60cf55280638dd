import { isAbsolute, relative } from 'node:path';
import picocolors from 'picocolors';
import type { Diagnostic, Span } from './diagnostic.js';

export interface RenderOptions {
  /** Paths are shown relative to this folder. */
  readonly cwd?: string;
  /** Gives the text of a file, so that the line at fault can be shown. */
  readonly readSource?: (file: string) => string | undefined;
  readonly color?: boolean;
}

const NUMBER_WIDTH = 5;
/** A longer line is cut down to this many characters around the fault. */
const MAX_LINE = 200;
const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;

function locationOf({ file, line, column }: Partial<Span>, { cwd }: RenderOptions): string {
  if (file === undefined) return '';
  const path = cwd !== undefined && isAbsolute(file) ? relative(cwd, file) : file;
  return [path, line, column].filter((part) => part !== undefined).join(':');
}

/** One filler for each cell that the text takes on a terminal. */
function cellsOf(text: string, filler: string): string {
  return text.replace(/\p{M}/gu, '').replace(WIDE, '..').replace(/[^]/gu, filler);
}

function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

function excerptOf(span: Partial<Span>, options: RenderOptions, paint: (text: string) => string): string[] {
  const { file, line = 0, column = 0 } = span;
  const text = file === undefined ? undefined : options.readSource?.(file)?.split('\n', line)[line - 1];
  if (!text) return [];
  const from = text.length > MAX_LINE ? Math.max(0, column - MAX_LINE / 2) : 0;
  const shown = printable(text.slice(from, from + MAX_LINE)).trimEnd();
  const end = span.endLine === line ? (span.endColumn ?? column) - from : undefined;
  const carets = cellsOf(shown.slice(column - from, end), '^') || '^';
  return [
    `${String(line).padStart(NUMBER_WIDTH)} | ${shown}`,
    `${' '.repeat(NUMBER_WIDTH)} | ${cellsOf(shown.slice(0, column - from), ' ')}${paint(carets)}`,
  ];
}

/** The text of an error or a warning, with no final line end. Its first line has the form that editors parse. */
export function renderDiagnostic(diagnostic: Diagnostic, options: RenderOptions = {}): string {
  const { red, yellow, cyan, bold } = picocolors.createColors(options.color ?? false);
  const isError = diagnostic.severity === 'error';
  const paint = isError ? red : yellow;
  const label = isError ? 'ERROR' : diagnostic.deprecation ? 'DEPRECATION' : 'WARNING';
  const location = locationOf(diagnostic, options);
  return [
    `${location && `${location}: `}${bold(paint(`${label}:`))} ${diagnostic.message}`,
    ...excerptOf(diagnostic, options, paint),
    ...diagnostic.notes.flatMap(({ message, span }) => [
      `${' '.repeat(NUMBER_WIDTH)} = ${message}${span ? ` (${locationOf(span, options)})` : ''}`,
      ...(span ? excerptOf(span, options, cyan) : []),
    ]),
  ].join('\n');
}
