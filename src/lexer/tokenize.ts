import { createTokenInstance, Lexer, type ILexingError, type IToken, type TokenType } from 'chevrotain';
import type { Span } from '../diagnostics/diagnostic.js';
import * as t from './tokens.js';

export interface Tokens {
  /** They end with an `Unreadable` one where the lexer could not go on. */
  readonly tokens: IToken[];
  /** The comments, and the line continuations that end in one. */
  readonly comments: readonly IToken[];
}

export function createLexer({ validate }: { validate: boolean }): Lexer {
  return new Lexer(t.TOKENS, {
    skipValidations: !validate,
    ensureOptimizations: validate,
    recoveryEnabled: false,
    lineTerminatorsPattern: /\n/g,
    lineTerminatorCharacters: ['\n'],
  });
}

let lexer: Lexer | undefined;

/** From the start of one token to the end of another. */
export function spanOfTokens(file: string, first: IToken, last: IToken = first): Span {
  return {
    file,
    line: first.startLine ?? 1,
    column: (first.startColumn ?? 1) - 1,
    endLine: last.endLine ?? 1,
    endColumn: last.endColumn ?? 0,
  };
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
  return {
    ...token,
    image: 'not in',
    startOffset: not.startOffset,
    startLine: not.startLine,
    startColumn: not.startColumn,
  };
}

/** Drops the line ends inside brackets, joins `not in`, and picks out the keywords of test clauses. */
function applyContext(raw: readonly IToken[]): IToken[] {
  const tokens: IToken[] = [];
  let brackets = 0;
  let testcases = 0;
  raw.forEach((token, index) => {
    const type = token.tokenType;
    if (type === t.Identifier) {
      if (token.image === 'testcase' && raw[index + 1]?.tokenType === t.Identifier) {
        retype(token, t.Testcase);
        testcases++;
      } else if (testcases > 0 && token.image === 'endtestcase') {
        retype(token, t.EndTestcase);
        testcases--;
      }
    } else if (type === t.LeftParen || type === t.LeftBracket || type === t.LeftBrace) brackets++;
    else if (type === t.RightParen || type === t.RightBracket || type === t.RightBrace) brackets--;
    else if (type === t.Newline && brackets > 0) return;
    else if (type === t.In) return void tokens.push(joinNotIn(tokens, token));
    tokens.push(token);
  });
  return tokens;
}

function unreadableToken(text: string, { offset, line = 1, column = 1 }: ILexingError): IToken {
  const image = /^(?:'''|"[^"\n]*"|&&|\|\||[^])/u.exec(text.slice(offset))?.[0] ?? '';
  const last = image.length - 1;
  return createTokenInstance(t.Unreadable, image, offset, offset + last, line, line, column, column + last);
}

export function tokenize(text: string): Tokens {
  lexer ??= createLexer({ validate: false });
  const { tokens, groups, errors } = lexer.tokenize(text);
  if (errors[0]) tokens.push(unreadableToken(text, errors[0]));
  return {
    tokens: applyContext(tokens),
    comments: (groups['comments'] ?? []).filter(({ image }) => image.includes('#')),
  };
}
