import type { Span } from '../diagnostics/diagnostic.js';

interface Located {
  readonly span: Span;
}

export interface Identifier extends Located {
  readonly kind: 'identifier';
  readonly name: string;
}

export interface StringLiteral extends Located {
  readonly kind: 'string';
  /** With its escapes decoded. */
  readonly value: string;
  /** Written with `f`, so that `@name@` stands for a variable. */
  readonly format: boolean;
  /** Written with three quotes. */
  readonly multiline: boolean;
}

export interface IntegerLiteral extends Located {
  readonly kind: 'integer';
  /** A `bigint` only when a `number` cannot hold it exactly. */
  readonly value: number | bigint;
}

export interface BooleanLiteral extends Located {
  readonly kind: 'boolean';
  readonly value: boolean;
}

export interface ArrayLiteral extends Located {
  readonly kind: 'array';
  readonly items: readonly Expression[];
}

export interface Entry<Key extends Expression = Expression> {
  readonly key: Key;
  readonly value: Expression;
}

export interface DictLiteral extends Located {
  readonly kind: 'dict';
  readonly entries: readonly Entry[];
}

export interface Arguments {
  readonly positional: readonly Expression[];
  readonly keywords: readonly Entry<Identifier>[];
}

export interface FunctionCall extends Located, Arguments {
  readonly kind: 'call';
  readonly callee: Identifier;
}

export interface MethodCall extends Located, Arguments {
  readonly kind: 'method';
  readonly receiver: Expression;
  readonly callee: Identifier;
}

export interface Index extends Located {
  readonly kind: 'index';
  readonly receiver: Expression;
  readonly index: Expression;
}

export interface Parenthesized extends Located {
  readonly kind: 'parenthesized';
  readonly inner: Expression;
}

export type UnaryOperator = 'not' | '-';

export interface Unary extends Located {
  readonly kind: 'unary';
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in';
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | 'and' | 'or';

/** An operator with its right operand. The span is the operator's. */
export interface Step extends Located {
  readonly operator: BinaryOperator;
  readonly operand: Expression;
}

/** Operators of one precedence, applied from the left. A long chain is one flat node. */
export interface Binary extends Located {
  readonly kind: 'binary';
  readonly first: Expression;
  readonly steps: readonly Step[];
}

export interface Ternary extends Located {
  readonly kind: 'ternary';
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

/** It gives no value, but the grammar lets it stand in brackets and in a branch of a ternary. */
export interface Assignment extends Located {
  readonly kind: 'assignment';
  readonly target: Identifier;
  readonly operator: '=' | '+=';
  readonly value: Expression;
}

/** A mistake that the parser could read past. As in Meson, it stops a build only if it is reached. */
export interface Invalid extends Located {
  readonly kind: 'invalid';
  readonly message: string;
}

export type Expression =
  | Identifier
  | StringLiteral
  | IntegerLiteral
  | BooleanLiteral
  | ArrayLiteral
  | DictLiteral
  | FunctionCall
  | MethodCall
  | Index
  | Parenthesized
  | Unary
  | Binary
  | Ternary
  | Assignment
  | Invalid;

export interface Branch {
  readonly condition: Expression;
  readonly body: readonly Statement[];
}

export interface If extends Located {
  readonly kind: 'if';
  /** The `if`, and then each `elif`. */
  readonly branches: readonly Branch[];
  readonly otherwise: readonly Statement[] | undefined;
}

export interface Foreach extends Located {
  readonly kind: 'foreach';
  readonly variables: readonly [Identifier] | readonly [Identifier, Identifier];
  readonly items: Expression;
  readonly body: readonly Statement[];
}

export interface Jump extends Located {
  readonly kind: 'break' | 'continue';
}

export interface Testcase extends Located {
  readonly kind: 'testcase';
  readonly expectation: Expression;
  readonly body: readonly Statement[];
}

export type Statement = Expression | If | Foreach | Jump | Testcase;

export interface Comment extends Located {
  /** From the `#` to the end of the line. */
  readonly text: string;
}

export interface Program extends Located {
  readonly kind: 'program';
  readonly statements: readonly Statement[];
  readonly comments: readonly Comment[];
  /** False when a syntax error stopped the parser; `statements` then holds those before it. */
  readonly complete: boolean;
}

export function joinSpans(first: Span, last: Span): Span {
  return { file: first.file, line: first.line, column: first.column, endLine: last.endLine, endColumn: last.endColumn };
}
