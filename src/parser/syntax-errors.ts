import { EOF, tokenMatcher, type IToken, type TokenType } from 'chevrotain';
import { BuildError, type Note } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { MAX_TOKENS } from '../lexer/tokenize.js';
import * as t from '../lexer/tokens.js';
import type { TreeBuilder } from './tree-builder.js';

const CLOSERS: ReadonlyMap<TokenType, TokenType> = new Map([...t.BRACKETS, ...t.BLOCKS]);

/** Text that is no token, with what to say of it and how to mend it. */
const UNREADABLE: readonly (readonly [RegExp, string, string])[] = [
  [/^'''/, 'this string is never closed', "end it with '''"],
  [/^'/, 'this string is never closed', "end it with ', and write \\' for a quote inside it"],
  [/^"/, 'strings cannot be in double quotes', "use single quotes: 'text'"],
  [/^[\u2018-\u201f`´]/, 'strings cannot be in typographic quotes', "use the plain single quote, U+0027: 'text'"],
  [/^[«»‹›′″＇＂]/, 'strings cannot be in typographic quotes', "use the plain single quote, U+0027: 'text'"],
  [/^[\u2010-\u2015\u2212]/, 'a typographic dash is not a minus sign', "use the plain '-', U+002D"],
  [
    /^[\u00a0\u2007\u202f]/,
    'a no-break space cannot stand here',
    'use a plain space; such ones come from pasting text',
  ],
  [/^\ufeff/, 'a byte-order mark can stand only at the start of a file', 'remove it; it comes from joining files'],
  [/^[\uff01-\uff5e]/, 'full-width characters can stand only in a string or a comment', 'use the ASCII form'],
  [/^&/, "there is no '&&' operator", "use 'and'"],
  [/^\|/, "there is no '||' operator", "use 'or'"],
  [/^!/, "there is no '!' operator", "use 'not'"],
  [/^;/, "statements do not end in ';'", 'put each on a line of its own'],
  [/^\\/, 'a backslash outside a string must be the last thing on its line', 'it joins the next line to this one'],
];

/** Where the parser stopped. */
export interface Stop {
  /** In words: `')'`, `a value`. */
  readonly expected: string;
  readonly found: IToken;
  readonly previous: IToken | undefined;
}

function describeUnreadable(text: string): readonly [string, ...string[]] {
  const known = UNREADABLE.find(([pattern]) => pattern.test(text));
  if (known) return [known[1], known[2]];
  const [character = ''] = text;
  const code = `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  if (/[\p{C}\p{Z}]/u.test(character))
    return [`the invisible character ${code} cannot stand here`, 'use a plain space'];
  return [`the character '${character}' (${code}) can stand only in a string or a comment`];
}

function describeToken(token: IToken): string {
  if (token.tokenType === t.Broken) return 'a value';
  if (token.tokenType === EOF) return 'the end of the file';
  if (token.tokenType === t.Newline) return 'the end of the line';
  return token.tokenType === t.StringLiteral ? 'a string' : `'${token.image}'`;
}

function adviceFor({ found, previous }: Stop): string[] {
  if (found.tokenType === t.IntegerLiteral) {
    if (previous?.tokenType === t.Dot) return ['there are no fractions; a version number is written as a string'];
    if (previous?.image === '0') return ["a number cannot start with 0; an octal one starts with '0o'"];
  }
  if (found.tokenType === t.LeftParen) return ['only a function can be called, by its plain name'];
  if (found.tokenType === t.If && previous?.tokenType === t.Else) return ["write 'elif'"];
  if (found.tokenType === t.Dot || tokenMatcher(found, t.BinaryOperator)) {
    if (previous?.tokenType === t.Newline) return ['to continue a line, end it with \\ or put it in parentheses'];
  }
  return previous?.tokenType === t.Identifier ? didYouMean(previous.image, ['elif', 'foreach']) : [];
}

function isCloser(type: TokenType): boolean {
  return type === t.Elif || type === t.Else || [...CLOSERS.values()].includes(type);
}

/** Words the place where the grammar could not go on. */
export function syntaxError(stop: Stop, tree: TreeBuilder): BuildError {
  const { found, previous } = stop;
  const atEnd = found.tokenType === EOF;
  const span = tree.span(atEnd && previous ? previous : found);
  if (found.tokenType === t.Excess) {
    const notes = ["this is one of kaon's limits; split the file with subdir()"];
    return new BuildError(`the file has more than ${MAX_TOKENS.toLocaleString('en')} tokens`, { span, notes });
  }
  if (found.tokenType === t.Unreadable) {
    const [message, ...notes] = describeUnreadable(found.image);
    return new BuildError(message, { span, notes });
  }

  const opener = tree.openers.findLast((token) => CLOSERS.has(token.tokenType));
  const closer = opener && CLOSERS.get(opener.tokenType)?.LABEL;
  if (opener && atEnd) {
    const notes = [`the file ends before its ${closer}`];
    return new BuildError(`this '${opener.image}' is never closed`, { span: tree.span(opener), notes });
  }
  if (!opener && isCloser(found.tokenType)) {
    return new BuildError(`${describeToken(found)} has nothing open to belong to`, { span });
  }

  const notes: (Note | string)[] = adviceFor(stop);
  let { expected } = stop;
  const atLineStart = !previous || previous.tokenType === t.Newline;
  if (opener && (t.BRACKETS.has(opener.tokenType) || isCloser(found.tokenType))) {
    if (opener.startLine !== found.startLine)
      notes.push({ message: `this '${opener.image}' is still open`, span: tree.span(opener) });
    if (expected === closer && t.BRACKETS.has(opener.tokenType)) {
      if (previous === opener || previous?.tokenType === t.Comma) expected = `a value or ${closer}`;
      // Parentheses and an index hold one value.
      else if (found.tokenType !== t.Comma) expected = `',' or ${closer}`;
    }
  } else if (atLineStart) expected = 'a statement';
  else if (expected === closer) expected = 'the end of the line';
  return new BuildError(`expected ${expected}, but found ${describeToken(found)}`, { span, notes });
}
