import { createToken, Lexer, type TokenType } from 'chevrotain';

function category(name: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern: Lexer.NA, categories });
}

/** The label is how a syntax error names the token. */
function symbol(name: string, text: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern: text, line_breaks: false, label: `'${text}'`, categories });
}

export const BinaryOperator = category('BinaryOperator');
export const UnaryOperator = category('UnaryOperator');
export const Literal = category('Literal');
/** What can follow a whole run of operators, and of those, what can follow a member of a list. */
export const EndsOperation = category('EndsOperation');
export const EndsMember = category('EndsMember', EndsOperation);
export const AssignmentOperator = category('AssignmentOperator', EndsOperation);
export const Jump = category('Jump');
/** Recovery puts it in the place of what has a syntax error. Its image is the error's message. */
export const Broken = category('Broken', Literal);
/** Stands alone for a file that has too many tokens, at the first one too many. */
export const Excess = category('Excess');
/** Text that is no token, so that the parser meets the faults in order. The lexer's own errors become these too. */
export const Unreadable = createToken({
  name: 'Unreadable',
  pattern: /'''[^]*|'[^\n]*|"[^"\n]*"|[\u2018-\u201f`´][^\n\u2018-\u201f`´']*[\u2018-\u201f`´']|&&|\|\|/,
  start_chars_hint: [...`'"&|\`´‘’‚‛“”„‟`],
  line_breaks: true,
});

export const Identifier = createToken({
  name: 'Identifier',
  pattern: /[a-zA-Z_]\w*/,
  line_breaks: false,
  label: 'a name',
});

function keyword(name: string, ...categories: TokenType[]): TokenType {
  const word = name.toLowerCase();
  return createToken({
    name,
    pattern: word,
    line_breaks: false,
    label: `'${word}'`,
    longer_alt: Identifier,
    categories,
  });
}

export const If = keyword('If');
export const Elif = keyword('Elif');
export const Else = keyword('Else');
export const EndIf = keyword('EndIf');
export const Foreach = keyword('Foreach');
export const EndForeach = keyword('EndForeach');
export const Not = keyword('Not', UnaryOperator);
export const In = keyword('In', BinaryOperator);
export const And = keyword('And', BinaryOperator);
export const Or = keyword('Or', BinaryOperator);
/** These two are keywords only where a test clause can stand, and names everywhere else. */
export const Testcase = createToken({ name: 'Testcase', pattern: Lexer.NA, label: "'testcase'" });
export const EndTestcase = createToken({ name: 'EndTestcase', pattern: Lexer.NA, label: "'endtestcase'" });

export const Newline = createToken({
  name: 'Newline',
  pattern: /\n/,
  line_breaks: true,
  label: 'the end of the line',
  categories: [EndsOperation],
});
export const Comment = createToken({ name: 'Comment', pattern: /#[^\n]*/, line_breaks: false, group: 'comments' });
const Continuation = createToken({
  name: 'Continuation',
  pattern: /\\[ \t]*(?:#[^\n]*)?\n/,
  line_breaks: true,
  group: 'comments',
});
export const StringLiteral = createToken({
  name: 'StringLiteral',
  pattern: /f?(?:'''[^]*?'''|'(?!'')[^'\\]*(?:\\[^\n][^'\\]*)*')/,
  start_chars_hint: ['f', "'"],
  categories: [Literal],
  line_breaks: true,
});
export const IntegerLiteral = createToken({
  name: 'IntegerLiteral',
  pattern: /0[bB][01]+|0[oO][0-7]+|0[xX][0-9a-fA-F]+|0|[1-9]\d*/,
  line_breaks: false,
  categories: [Literal],
});

export const LeftParen = symbol('LeftParen', '(');
export const RightParen = symbol('RightParen', ')', EndsMember);
export const LeftBracket = symbol('LeftBracket', '[');
export const RightBracket = symbol('RightBracket', ']', EndsMember);
export const LeftBrace = symbol('LeftBrace', '{');
export const RightBrace = symbol('RightBrace', '}', EndsMember);
export const Comma = symbol('Comma', ',', EndsMember);
export const Colon = symbol('Colon', ':', EndsMember);
export const Dot = symbol('Dot', '.');
export const Question = symbol('Question', '?');

/** What closes each bracket and block. */
export const BRACKETS: ReadonlyMap<TokenType, TokenType> = new Map([
  [LeftParen, RightParen],
  [LeftBracket, RightBracket],
  [LeftBrace, RightBrace],
]);
export const BLOCKS: ReadonlyMap<TokenType, TokenType> = new Map([
  [If, EndIf],
  [Foreach, EndForeach],
  [Testcase, EndTestcase],
]);

/** In the order in which they are tried. Each states `line_breaks`, which spares Chevrotain working it out at start-up. */
export const TOKENS: TokenType[] = [
  createToken({ name: 'Space', pattern: /[ \t]+/, line_breaks: false, group: Lexer.SKIPPED }),
  Newline,
  Comment,
  Continuation,
  StringLiteral,
  IntegerLiteral,
  ...[LeftParen, RightParen, LeftBracket, RightBracket, LeftBrace, RightBrace, Comma, Colon, Dot, Question],
  symbol('Equal', '==', BinaryOperator),
  symbol('NotEqual', '!=', BinaryOperator),
  symbol('AtMost', '<=', BinaryOperator),
  symbol('AtLeast', '>=', BinaryOperator),
  symbol('Less', '<', BinaryOperator),
  symbol('Greater', '>', BinaryOperator),
  symbol('PlusAssign', '+=', AssignmentOperator),
  symbol('Assign', '=', AssignmentOperator),
  symbol('Plus', '+', BinaryOperator),
  symbol('Minus', '-', BinaryOperator, UnaryOperator),
  symbol('Star', '*', BinaryOperator),
  symbol('Slash', '/', BinaryOperator),
  symbol('Percent', '%', BinaryOperator),
  ...[If, Elif, Else, EndIf, Foreach, EndForeach, Not, In, And, Or],
  keyword('True', Literal),
  keyword('False', Literal),
  keyword('Break', Jump),
  keyword('Continue', Jump),
  Identifier,
  Unreadable,
  ...[Testcase, EndTestcase, Broken, Excess],
  ...[BinaryOperator, UnaryOperator, AssignmentOperator, Literal, Jump, EndsOperation, EndsMember],
];
