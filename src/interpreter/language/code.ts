// A build file is compiled to closures, a statement at a time as it is reached. What a node means, where a variable
// lives and which method is called are then worked out once, however often a loop comes by.
// Most runs end before V8 has optimised the closures. So they count with an index in place of `for…of`, and make
// the test for their commonest case themselves, before they call anything.

import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import type { List, Value } from '../../values/value.js';
import type { Scope } from '../scope.js';
import type { VersionWarnings } from '../version-warnings.js';
import type { Budget } from './budget.js';
import type { VersionGuard } from './version-guard.js';

/** A compiled expression. */
export type Code<T = Value> = () => T;

export interface Cell {
  readonly value: Value | undefined;
}

/** What the parts of the compiler of expressions use of the whole. */
export interface Compiler {
  readonly scope: Scope;
  readonly budget: Budget;
  readonly warnings: VersionWarnings;
  readonly versionGuard: VersionGuard;
  value(node: ast.Expression): Code;
  values(nodes: readonly ast.Expression[]): Code<List>;
  /** A value that is only looked into, so that its variable goes on owning it. */
  borrowed(node: ast.Expression): Code;
  /** Where a literal or a variable can be borrowed without a call. For any other expression it stays empty. */
  cell(node: ast.Expression): Cell;
  /** The code gives a bool or the disabler. */
  condition(node: ast.Expression): Code;
}

export function located(error: unknown, span: Span): unknown {
  return error instanceof BuildError ? error.locate(span) : error;
}

export function noValue(node: ast.Expression): never {
  const what = node.kind === 'call' || node.kind === 'method' ? `${node.callee.name}()` : 'this expression';
  throw new BuildError(`a value is needed here, but ${what} gives none`, { span: node.span });
}

export function isLiteral(node: ast.Expression): node is ast.StringLiteral | ast.IntegerLiteral | ast.BooleanLiteral {
  return node.kind === 'string' ? !node.format : node.kind === 'integer' || node.kind === 'boolean';
}
