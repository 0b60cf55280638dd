import { createTokenInstance, Lexer, type ILexingError, type IToken, type TokenType } from 'chevrotain';
import { pointSpan, type Span } from '../diagnostics/diagnostic.js';
import * as t from './tokens.js';

/** In one file, with its comments and line ends. */
export const MAX_TOKENS = 1_000_000;

export interface Tokens {
  /** With every line end. `applyContext` makes them fit for the grammar. */
  readonly tokens: IToken[];
  /** The comments, and the line continuations that end in one. */
  readonly comments: readonly IToken[];
}

export function createLexer({ validate }: { validate: boolean }): Lexer {
  return new Lexer(t.TOKENS, {
    skipValidations: !validate,
    ensureOptimizations: validate,
    positionTracking: 'onlyStart',
    lineTerminatorsPattern: /\n/g,
    lineTerminatorCharacters: ['\n'],
  });
}

let lexer: Lexer | undefined;

/** From the start of one token to the end of another. The lexer is spared the ends, which follow from the images. */
export function spanOfTokens(file: string, first: IToken, last: IToken = first): Span {
  const { image, tokenType, startLine = 1, startColumn = 1 } = last;
  const lastBreak = tokenType === t.StringLiteral ? image.lastIndexOf('\n') : -1;
  return {
    file,
    line: first.startLine ?? 1,
    column: (first.startColumn ?? 1) - 1,
    endLine: last.endLine ?? (lastBreak < 0 ? startLine : startLine + image.split('\n').length - 1),
    endColumn: last.endColumn ?? (lastBreak < 0 ? startColumn - 1 + image.length : image.length - lastBreak - 1),
  };
}

/** A token that the lexer did not make. */
export function tokenAt({ line, column, endLine, endColumn }: Span, type: TokenType, image: string): IToken {
  return createTokenInstance(type, image, NaN, NaN, line, endLine, column + 1, endColumn);
}

function retype(token: IToken, type: TokenType): void {
  token.tokenType = type;
  token.tokenTypeIdx = type.tokenTypeIdx ?? 0;
}

/** Takes a `not` off the end of the tokens, if there is one, to make one operator of it and this `in`. */
function joinNotIn(tokens: IToken[], token: IToken): IToken {
  const not = tokens.at(-1);
  if (not?.tokenType !== t.Not) return token;
  tokens.pop();
  return tokenAt(spanOfTokens('', not, token), t.In, 'not in');
}

/** Drops the line ends inside brackets, and joins `not in`. */
export function applyContext(raw: readonly IToken[]): IToken[] {
  const tokens: IToken[] = [];
  let brackets = 0;
  raw.forEach((token) => {
    const type = token.tokenType;
    if (type === t.LeftParen || type === t.LeftBracket || type === t.LeftBrace) brackets++;
    else if (type === t.RightParen || type === t.RightBracket || type === t.RightBrace) brackets--;
    else if (type === t.Newline && brackets > 0) return;
    else if (type === t.In) return void tokens.push(joinNotIn(tokens, token));
    tokens.push(token);
  });
  return tokens;
}

function markTestClauses(tokens: readonly IToken[]): void {
  let open = 0;
  tokens.forEach((token, index) => {
    if (token.image === 'testcase' && tokens[index + 1]?.tokenType === t.Identifier) {
      retype(token, t.Testcase);
      open++;
    } else if (open > 0 && token.image === 'endtestcase') {
      retype(token, t.EndTestcase);
      open--;
    }
  });
}

function unreadableToken(text: string, { offset, length, line = 1, column = 1 }: ILexingError): IToken {
  const span = { file: '', line, column: column - 1, endLine: line, endColumn: column - 1 + length };
  return { ...tokenAt(span, t.Unreadable, text.slice(offset, offset + length)), startOffset: offset };
}

/** Counts the tokens of a long text without making them, as they take far more memory than it does. */
function excessToken(text: string): IToken | undefined {
  if (text.length <= MAX_TOKENS) return undefined;
  const long = [t.Comment, t.StringLiteral, t.IntegerLiteral, t.Identifier, t.Unreadable];
  const token = new RegExp(`${long.map(({ PATTERN }) => (PATTERN as RegExp).source).join('|')}|[^ \\t]`, 'g');
  for (let count = 0; count <= MAX_TOKENS; count++) if (!token.test(text)) return undefined;
  const lines = text.slice(0, token.lastIndex - 1).split('\n');
  return tokenAt(pointSpan('', lines.length, lines.at(-1)?.length), t.Excess, '');
}

export function tokenize(text: string): Tokens {
  const excess = excessToken(text);
  if (excess) return { tokens: [excess], comments: [] };
  lexer ??= createLexer({ validate: false });
  const { tokens, groups, errors } = lexer.tokenize(text);
  for (const error of errors) tokens.push(unreadableToken(text, error));
  if (errors.length > 0) tokens.sort((a, b) => a.startOffset - b.startOffset);
  if (text.includes('testcase')) markTestClauses(tokens);
  return { tokens, comments: (groups['comments'] ?? []).filter(({ image }) => image.includes('#')) };
}
