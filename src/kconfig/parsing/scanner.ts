import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import { typographicCause } from '../../diagnostics/typography.js';
import { endOfReference, type Macros } from './macros.js';
import type { Relation } from '../model.js';
import type { ShellOutput } from './shell.js';

/** `answer` is a word that a running command will give, and `end` the end of the line. */
export type Token = 'word' | 'string' | 'answer' | 'end' | '&&' | '||' | '!' | '(' | ')' | ':=' | '+=' | Relation;

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
const DOUBLE_QUOTE = 34;
const HASH = 35;
const DOLLAR = 36;
const SINGLE_QUOTE = 39;
const BACKSLASH = 92;
const TAB_WIDTH = 8;
/** Each comes before any that it starts with. */
const OPERATORS: readonly Token[] = ['&&', '||', '(', ')', '!=', '!', '=', '<=', '>=', '<', '>', ':=', '+='];

// Sticky patterns run as machine code from their first use, where a loop over characters waits for the optimiser.
const WORD = /[\w-]*/y;
const BLANK_LINES = /(?:[ \t]*(?:#[^\n]*)?\n)*/y;
const PLAIN_STRING = /"[^"\\$\n]*"/y;
const FIRST_INDENT = /(?:[ \t]*\n)*([ \t]*)/y;

function widthOf(indent: string): number {
  let width = 0;
  for (const blank of indent) width += blank === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
  return width;
}

/** Reads one file a token at a time, and expands macros as it meets them. */
export class Scanner {
  token: Token = 'end';
  /** Of a word or a string. */
  text = '';
  /** Whether a macro had a part in the word, which then is no keyword. */
  isExpanded = false;
  answer: ShellOutput | undefined = undefined;
  private readonly source: string;
  private position = 0;
  private start = 0;
  private countedLines = 1;
  private nextLineEnd: number;

  constructor(
    readonly file: string,
    /** As `source` named it. */
    readonly name: string,
    source: string,
    private readonly macros: Macros,
  ) {
    this.source = source.endsWith('\n') ? source : `${source}\n`;
    this.nextLineEnd = this.source.indexOf('\n');
  }

  /** The line of the present token. */
  get line(): number {
    while (this.nextLineEnd >= 0 && this.nextLineEnd < this.start) {
      this.countedLines++;
      this.nextLineEnd = this.source.indexOf('\n', this.nextLineEnd + 1);
    }
    return this.countedLines;
  }

  get span(): Span {
    const { file, line, start } = this;
    const column = start === 0 ? 0 : start - this.source.lastIndexOf('\n', start - 1) - 1;
    const length = this.token === 'end' ? 0 : this.position - start;
    return { file, line, column, endLine: line, endColumn: column + length };
  }

  /** Moves to the first token of the next line that has one. Gives `false` at the end of the file. */
  nextStatement(): boolean {
    do {
      this.position = this.skip(BLANK_LINES, this.position);
      if (this.position >= this.source.length) return false;
    } while (this.next() === 'end');
    return true;
  }

  /** A macro that gives nothing is no token. */
  next(): Token {
    do this.token = this.scan();
    while (this.token === 'word' && this.text === '');
    return this.token;
  }

  isKeyword(word: string): boolean {
    return this.token === 'word' && this.text === word && !this.isExpanded;
  }

  /** The value of an assignment, which is not split into tokens. */
  restOfLine(): string {
    const end = this.source.indexOf('\n', this.position);
    const text = this.source.slice(this.position, end).replace(/^[ \t]+/, '');
    this.position = end;
    this.next();
    return text;
  }

  /** Takes the lines up to the first that is indented less than the first of them. */
  helpText(): string {
    const { source, position: start } = this;
    FIRST_INDENT.lastIndex = start;
    const indent = FIRST_INDENT.exec(source)?.[1] ?? '';
    if (indent === '') return '';
    let end = start;
    while (end < source.length) {
      if (source.startsWith(indent, end)) end = source.indexOf('\n', end) + 1;
      else if (source.charCodeAt(end) === NEWLINE) end++;
      else {
        let text = end;
        while (source.charCodeAt(text) === TAB || source.charCodeAt(text) === SPACE) text++;
        const isBlank = source.charCodeAt(text) === NEWLINE;
        if (!isBlank && (text === end || widthOf(source.slice(end, text)) < widthOf(indent))) break;
        end = source.indexOf('\n', end) + 1;
      }
    }
    this.position = end;
    return source.slice(start, end);
  }

  private skip(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.source) ? pattern.lastIndex : from;
  }

  private scan(): Token {
    const { source } = this;
    let start = this.position;
    let code = source.charCodeAt(start);
    while (code === SPACE || code === TAB || (code === BACKSLASH && source.charCodeAt(start + 1) === NEWLINE)) {
      start += code === BACKSLASH ? 2 : 1;
      code = source.charCodeAt(start);
    }
    this.start = start;
    if (code === NEWLINE || code === HASH || start >= source.length) {
      this.position = code === HASH ? source.indexOf('\n', start) + 1 : start + 1;
      return 'end';
    }
    if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) return this.scanString();
    this.position = this.skip(WORD, start);
    if (source.charCodeAt(this.position) === DOLLAR) return this.scanExpandedWord();
    if (this.position === start) return this.scanOperator();
    this.text = source.slice(start, this.position);
    this.isExpanded = false;
    return 'word';
  }

  private scanOperator(): Token {
    for (const operator of OPERATORS) {
      if (!this.source.startsWith(operator, this.start)) continue;
      this.position += operator.length;
      return operator;
    }
    const code = this.source.codePointAt(this.start) ?? 0;
    const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const shown = code > SPACE && code < 127 ? `'${String.fromCodePoint(code)}'` : number;
    const cause = typographicCause(String.fromCodePoint(code));
    throw new BuildError(`the character ${shown} can stand only in quotes`, { notes: cause ? [cause] : [] });
  }

  private scanExpandedWord(): Token {
    const { source, macros } = this;
    while (source.charCodeAt(this.position) === DOLLAR) {
      if (source[this.position + 1] !== '(') throw new BuildError("a '$' must be followed by '(', as in $(NAME)");
      this.position = this.skip(WORD, endOfReference(source, this.position));
    }
    const expanded = macros.expand(source.slice(this.start, this.position));
    this.answer = macros.pendingAnswer(expanded);
    if (this.answer) return 'answer';
    this.text = macros.settle(expanded);
    this.isExpanded = true;
    return 'word';
  }

  private scanString(): Token {
    const { source, start, macros } = this;
    this.position = this.skip(PLAIN_STRING, start);
    if (this.position > start) {
      this.text = source.slice(start + 1, this.position - 1);
      return 'string';
    }
    let text = '';
    let index = start + 1;
    while (source[index] !== source[start]) {
      if (source.startsWith('$(', index)) {
        const end = endOfReference(source, index);
        text += macros.expand(source.slice(index, end));
        index = end;
        continue;
      }
      if (source[index] === '\\') index++;
      if (source[index] === '\n') throw new BuildError('this string has no closing quote on its line');
      text += source[index++];
    }
    this.text = macros.settle(text);
    this.position = index + 1;
    return 'string';
  }
}
