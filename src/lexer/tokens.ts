import { createToken, Lexer, type TokenType } from 'chevrotain';

function category(name: string): TokenType {
  return createToken({ name, pattern: Lexer.NA });
}

/** The label is how a syntax error names the token. */
function symbol(name: string, text: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern: text, label: `'${text}'`, categories });
}

export const BinaryOperator = category('BinaryOperator');
export const UnaryOperator = category('UnaryOperator');
export const AssignmentOperator = category('AssignmentOperator');
export const BooleanLiteral = category('BooleanLiteral');
export const Jump = category('Jump');
/** Stands where the text holds no token, so that the parser reports the first fault in the file. */
export const Unreadable = category('Unreadable');

export const Identifier = createToken({ name: 'Identifier', pattern: /[a-zA-Z_]\w*/, label: 'a name' });

function keyword(name: string, ...categories: TokenType[]): TokenType {
  const word = name.toLowerCase();
  return createToken({ name, pattern: word, label: `'${word}'`, longer_alt: Identifier, categories });
}

export const If = keyword('If');
export const Elif = keyword('Elif');
export const Else = keyword('Else');
export const EndIf = keyword('EndIf');
export const Foreach = keyword('Foreach');
export const EndForeach = keyword('EndForeach');
export const Not = keyword('Not', UnaryOperator);
export const In = keyword('In', BinaryOperator);
/** These two are keywords only where a test clause can stand, and names everywhere else. */
export const Testcase = createToken({ name: 'Testcase', pattern: Lexer.NA, label: "'testcase'" });
export const EndTestcase = createToken({ name: 'EndTestcase', pattern: Lexer.NA, label: "'endtestcase'" });

export const Newline = createToken({ name: 'Newline', pattern: /\n/, line_breaks: true, label: 'the end of the line' });
export const Comment = createToken({ name: 'Comment', pattern: /#[^\n]*/, line_breaks: false, group: 'comments' });
export const Continuation = createToken({
  name: 'Continuation',
  pattern: /\\[ \t]*(?:#[^\n]*)?\n/,
  line_breaks: true,
  group: 'comments',
});
export const StringLiteral = createToken({
  name: 'StringLiteral',
  pattern: /f?(?:'''[^]*?'''|'(?!'')[^'\\]*(?:\\[^\n][^'\\]*)*')/,
  start_chars_hint: ['f', "'"],
  line_breaks: true,
});
export const IntegerLiteral = createToken({
  name: 'IntegerLiteral',
  pattern: /0[bB][01]+|0[oO][0-7]+|0[xX][0-9a-fA-F]+|0|[1-9]\d*/,
});

export const LeftParen = symbol('LeftParen', '(');
export const RightParen = symbol('RightParen', ')');
export const LeftBracket = symbol('LeftBracket', '[');
export const RightBracket = symbol('RightBracket', ']');
export const LeftBrace = symbol('LeftBrace', '{');
export const RightBrace = symbol('RightBrace', '}');
export const Comma = symbol('Comma', ',');
export const Colon = symbol('Colon', ':');
export const Dot = symbol('Dot', '.');
export const Question = symbol('Question', '?');

/** In the order in which they are tried. */
export const TOKENS: TokenType[] = [
  createToken({ name: 'Space', pattern: /[ \t]+/, group: Lexer.SKIPPED }),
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
  ...[If, Elif, Else, EndIf, Foreach, EndForeach, Not, In],
  keyword('And', BinaryOperator),
  keyword('Or', BinaryOperator),
  keyword('True', BooleanLiteral),
  keyword('False', BooleanLiteral),
  keyword('Break', Jump),
  keyword('Continue', Jump),
  Identifier,
  ...[Testcase, EndTestcase, BinaryOperator, UnaryOperator, AssignmentOperator, BooleanLiteral, Jump, Unreadable],
];
