import { tokenMatcher, type IToken, type TokenType } from 'chevrotain';
import * as t from '../lexer/tokens.js';

/** Positions among the tokens. The end is exclusive, and is that of a line. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export const BLOCK_WORDS: ReadonlySet<TokenType> = new Set([...t.BLOCKS.keys(), ...t.BLOCKS.values(), t.Elif, t.Else]);
const CLOSING_BRACKETS: ReadonlySet<TokenType> = new Set(t.BRACKETS.values());

function depthChange({ tokenType }: IToken): number {
  return Number(t.BRACKETS.has(tokenType)) - Number(CLOSING_BRACKETS.has(tokenType));
}

function isAny(token: IToken | undefined, ...types: TokenType[]): boolean {
  return token !== undefined && types.some((type) => tokenMatcher(token, type));
}

/** Tells the lines of one broken statement from those that follow it, by brackets and by indentation. */
class Lines {
  private readonly indent: number;
  private readonly isHeader: boolean;

  constructor(
    private readonly tokens: readonly IToken[],
    private readonly start: number,
  ) {
    this.indent = tokens[start]?.startColumn ?? 1;
    this.isHeader = BLOCK_WORDS.has(tokens[start]?.tokenType ?? t.Newline);
  }

  /** Whether the line that starts here would be a statement of its own, were no bracket open. */
  private looksNew(index: number): boolean {
    const token = this.tokens[index];
    if (!token || BLOCK_WORDS.has(token.tokenType)) return true;
    if (!isAny(token, t.Identifier, t.Jump) || isAny(this.tokens[index + 1], t.Colon)) return false;
    return this.isHeader
      ? isAny(this.tokens[index + 1], t.AssignmentOperator)
      : (token.startColumn ?? 1) <= this.indent;
  }

  /** Whether the line that starts here can be in no brackets. */
  private mustBeNew(index: number): boolean {
    const token = this.tokens[index];
    if (!token || BLOCK_WORDS.has(token.tokenType)) return true;
    return this.looksNew(index) && isAny(this.tokens[index + 1], t.AssignmentOperator);
  }

  /** Whether the line at `next` was meant to go on with the statement, though no bracket is open. */
  private runsOn(lineEnd: number, next: number): boolean {
    const token = this.tokens[next];
    if (!token || this.looksNew(next)) return false;
    if (depthChange(token) < 0 || isAny(token, t.BinaryOperator, t.Dot, t.Comma, t.Question, t.Colon)) return true;
    if (isAny(this.tokens[lineEnd - 1], t.BinaryOperator, t.Comma)) return true;
    return !this.isHeader && (token.startColumn ?? 1) > this.indent;
  }

  /** The end of the statement, which has its fault at `at`. */
  end(at: number): number {
    let depth = 0;
    let likelyEnd: number | undefined;
    for (let index = this.start; ; index++) {
      const token = this.tokens[index];
      if (!token) return depth > 0 ? (likelyEnd ?? index) : index;
      depth = Math.max(0, depth + depthChange(token));
      if (token.tokenType !== t.Newline) continue;
      const lineEnd = index;
      while (isAny(this.tokens[index + 1], t.Newline)) index++;
      if (depth === 0) {
        if (lineEnd >= at && !this.runsOn(lineEnd, index + 1)) return lineEnd;
        likelyEnd = undefined;
      } else if (this.mustBeNew(index + 1)) return likelyEnd ?? lineEnd;
      else if (this.looksNew(index + 1)) likelyEnd ??= lineEnd;
    }
  }
}

/** The statement, or the header of a block, that a faulty token is in. One with a bracket left open may end before it. */
export function statementAround(tokens: readonly IToken[], at: number): Extent {
  let start = 0;
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (index >= at) break;
    depth += depthChange(token);
    if (token.tokenType === t.Newline && depth <= 0) start = index + 1;
  }
  return { start, end: new Lines(tokens, start).end(at) };
}

export function isBalanced(tokens: readonly IToken[], { start, end }: Extent): boolean {
  return tokens.slice(start, end).reduce((depth, token) => depth + depthChange(token), 0) === 0;
}
