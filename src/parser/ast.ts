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

/** `key : value`, in a dictionary or among the arguments of a call. */
export interface Entry<Key extends Expression = Expression> {
  readonly key: Key;
  readonly value: Expression;
}

export interface DictLiteral extends Located {
  readonly kind: 'dict';
  readonly entries: readonly Entry[];
}

/** Each list is in the order of the file. A keyword that is written twice is there twice. */
export interface Arguments {
  readonly positional: readonly Expression[];
  readonly keywords: readonly Entry<Identifier>[];
}

export interface FunctionCall extends Located, Arguments {
  readonly kind: 'call';
  readonly callee: Identifier;
}

/** A chain of calls and indexes nests through `receiver`, to any depth, so walk it with a loop. */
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

/**
 * Stands where the text has a syntax error. In a `complete` program it is a slight one, such as a missing operand,
 * which as in Meson stops a build only if it is reached.
 */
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

/** The span is that of its keyword, `if` or `elif`. */
export interface Branch extends Located {
  readonly condition: Expression;
  readonly body: readonly Statement[];
}

export interface If extends Located {
  readonly kind: 'if';
  /** The `if`, and then each `elif`. */
  readonly branches: readonly Branch[];
  /** The block after `else`, if there is one. */
  readonly otherwise?: readonly Statement[];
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

/** `testcase expect_error(…)` to `endtestcase`: a block that must fail. */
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
  /**
   * False when the file has a syntax error that keeps it from running at all. `statements` then holds what could be
   * read: an `invalid` node stands for each broken statement, value or condition, and open blocks are closed.
   */
  readonly complete: boolean;
}
