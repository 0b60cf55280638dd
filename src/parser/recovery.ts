// Recovery edits the tokens into what the author most likely meant, and the grammar then reads them again.
// So the grammar knows nothing of it, and the first error is the same with and without it.

import { EOF, tokenMatcher, type IToken, type TokenType } from 'chevrotain';
import type { BuildError, Span } from '../diagnostics/diagnostic.js';
import { nearestName } from '../diagnostics/suggest.js';
import { spanOfTokens, tokenAt, tokenize } from '../lexer/tokenize.js';
import * as t from '../lexer/tokens.js';
import { BLOCK_WORDS, isBalanced, statementAround, type Extent } from './statement-extent.js';
import { MAX_NESTING } from './tree-builder.js';

/** Why the grammar stopped. */
export interface Failure {
  readonly error: BuildError;
  /** The token that it could not take. There is none when a whole construct is at fault. */
  readonly found?: IToken;
  readonly openers: readonly IToken[];
}

type Tokens = readonly IToken[];

/** What text that is no token was meant to be. */
const MEANINGS: readonly (readonly [RegExp, TokenType])[] = [
  [/^&&$/, t.And],
  [/^\|\|$/, t.Or],
  [/^!$/, t.Not],
  [/^["\u2018-\u201f`´].+/, t.Broken],
];
const INVISIBLE = /^[\p{C}\p{Z}]+$/u;

const KEYWORDS: ReadonlyMap<string, TokenType> = new Map([
  ['for', t.Foreach],
  ['elseif', t.Elif],
  ...[t.If, t.Elif, t.Foreach].map((type) => [type.name.toLowerCase(), type] as const),
]);

function spanOf(first: IToken, last?: IToken): Span {
  return spanOfTokens('', first, last);
}

function inPlaceOf(token: IToken, type: TokenType, image = type.name.toLowerCase()): IToken {
  return tokenAt(spanOf(token), type, image);
}

/** How many more blocks of this kind are opened than closed. */
function unclosed(tokens: Tokens, opener: TokenType): number {
  const closer = t.BLOCKS.get(opener);
  return tokens.reduce((sum, { tokenType }) => sum + Number(tokenType === opener) - Number(tokenType === closer), 0);
}

/** The last token that starts at or before a place. */
function indexAt(tokens: Tokens, { line, column }: Span): number {
  return tokens.findLastIndex(
    ({ startLine = 1, startColumn = 1 }) => startLine < line || (startLine === line && startColumn <= column + 1),
  );
}

/** The keyword that a name was meant to be. A value follows it, and no name is followed by one. */
function misspeltKeyword([first, second]: Tokens): TokenType | undefined {
  if (first?.tokenType !== t.Identifier || !second) return undefined;
  if (![t.Identifier, t.Not, t.Literal].some((type) => tokenMatcher(second, type))) return undefined;
  return KEYWORDS.get(nearestName(first.image, KEYWORDS.keys()) ?? '');
}

/** What is kept of a broken statement: enough for the blocks to pair up, and for its variables to exist. */
function skeletonOf(statement: Tokens, message: string): IToken[] {
  const [first, second, third, fourth] = statement;
  if (!first) return [];
  const broken = (from: IToken = first): IToken => tokenAt(spanOf(from, statement.at(-1)), t.Broken, message);
  const type = misspeltKeyword(statement) ?? first.tokenType;
  if (type === t.Foreach) {
    const variable = second?.tokenType === t.Identifier ? second : inPlaceOf(first, t.Identifier, '');
    const more = third?.tokenType === t.Comma && fourth?.tokenType === t.Identifier ? [third, fourth] : [];
    return [inPlaceOf(first, type), variable, ...more, inPlaceOf(variable, t.Colon, ':'), broken(more[1] ?? variable)];
  }
  if (type === t.Elif || t.BLOCKS.has(type)) return [inPlaceOf(first, type), broken(second)];
  if (BLOCK_WORDS.has(type)) return [first];
  const isAssignment = type === t.Identifier && second && tokenMatcher(second, t.AssignmentOperator);
  return isAssignment ? [first, second, broken(third ?? second)] : [broken()];
}

function replaceStatement(tokens: Tokens, { start, end }: Extent, message: string): IToken[] {
  return [...tokens.slice(0, start), ...skeletonOf(tokens.slice(start, end), message), ...tokens.slice(end)];
}

/** A string that lacks its last quote runs on to the next one, and so turns all later strings inside out. */
function withoutRunawayString(tokens: Tokens, { start }: Extent, at: number, source: string): IToken[] | undefined {
  const faultyLine = tokens[at]?.startLine ?? 1;
  const index = tokens.findIndex(
    ({ tokenType, image, startLine = 1 }, position) =>
      position >= start && startLine <= faultyLine && tokenType === t.StringLiteral && /^f?'(?!'')[^\n]*\n/.test(image),
  );
  const string = tokens[index];
  if (!string) return undefined;
  const line = string.startLine ?? 1;
  const rest = tokenize('\n'.repeat(line) + source.split('\n').slice(line).join('\n')).tokens.slice(line);
  const stub = tokenAt({ ...spanOf(string), endLine: line, endColumn: string.startColumn ?? 1 }, t.Unreadable, "'");
  const mended = [...tokens.slice(0, index), stub, inPlaceOf(stub, t.Newline), ...rest];
  return replaceStatement(mended, statementAround(mended, index), 'this string is never closed');
}

/** Mends a keyword that starts its line and does not fit the innermost block. */
function repairBlock(tokens: Tokens, { start, end }: Extent, found: IToken, block: IToken | undefined): IToken[] {
  const closer = block && t.BLOCKS.get(block.tokenType);
  const kind = [...t.BLOCKS].find(([, type]) => type === found.tokenType)?.[0] ?? t.If;
  const isSpare = unclosed(tokens, kind) < 0;
  const isMiddle = found.tokenType === t.Elif || found.tokenType === t.Else;
  if (isSpare && isMiddle) {
    return tokens.toSpliced(start, end - start, inPlaceOf(found, t.If), inPlaceOf(found, t.Broken, "no 'if' is open"));
  }
  if (!closer || unclosed(tokens, block.tokenType) <= 0) return tokens.toSpliced(start, end - start);
  return tokens.toSpliced(start, isSpare ? 1 : 0, inPlaceOf(found, closer), inPlaceOf(found, t.Newline));
}

/** Mends one token, where it is plain what was meant. */
function repairToken(tokens: Tokens, at: number, { error, openers }: Failure, extent: Extent): IToken[] | undefined {
  const [previous, found] = [tokens[at - 1], tokens[at]];
  if (!found) return undefined;
  if (found.tokenType === t.Unreadable) {
    if (INVISIBLE.test(found.image)) return tokens.toSpliced(at, 1);
    const meant = MEANINGS.find(([pattern]) => pattern.test(found.image))?.[1];
    return meant && tokens.with(at, inPlaceOf(found, meant, meant === t.Broken ? error.message : undefined));
  }
  if (found.tokenType === t.If && previous?.tokenType === t.Else) {
    if (unclosed(tokens, t.If) > 0) return tokens.toSpliced(at - 1, 2, inPlaceOf(previous, t.Elif));
    return tokens.toSpliced(at, 0, inPlaceOf(found, t.Newline));
  }
  const isInBrackets = at < extent.end && openers.some(({ tokenType }) => t.BRACKETS.has(tokenType));
  const block = [...t.BLOCKS].find((pair) => pair.includes(found.tokenType))?.[0];
  if (block && !isInBrackets && at < extent.end && unclosed(tokens, block) === 0) {
    return tokens.toSpliced(at, 0, inPlaceOf(found, t.Newline));
  }
  const startsValue = found.tokenType === t.Identifier || tokenMatcher(found, t.Literal);
  if (!isInBrackets || !startsValue || previous?.tokenType !== t.Newline || !isBalanced(tokens, extent))
    return undefined;
  return tokens.toSpliced(at, 0, inPlaceOf(found, t.Comma, ','));
}

/** Gives tokens that get past this failure, if there is a way. */
export function repair(tokens: Tokens, failure: Failure, source: string): IToken[] | undefined {
  const { error, found, openers } = failure;
  const [last, opener] = [tokens.at(-1), openers.findLast((token) => !tokenMatcher(token, t.AssignmentOperator))];
  const blocks = openers.filter(({ tokenType }) => t.BLOCKS.has(tokenType));
  if (!last || found?.tokenType === t.Excess || !error.blame.span || blocks.length > MAX_NESTING) return undefined;

  const closer = opener && t.BLOCKS.get(opener.tokenType);
  if (found?.tokenType === EOF && closer) return [...tokens, inPlaceOf(last, t.Newline), inPlaceOf(last, closer)];
  const index = found ? tokens.indexOf(found) : -1;
  const at = index >= 0 ? index : indexAt(tokens, error.blame.span);
  const extent = statementAround(tokens, at);
  if (found && at === extent.start && BLOCK_WORDS.has(found.tokenType)) {
    return repairBlock(tokens, extent, found, blocks.at(-1));
  }
  return (
    withoutRunawayString(tokens, extent, at, source) ??
    (index >= 0 ? repairToken(tokens, at, failure, extent) : undefined) ??
    replaceStatement(tokens, extent, error.message)
  );
}
