import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { fillPlaceholders } from '../../values/format.js';
import { appendInPlace, applyOperator, applyUnary, itemOf } from '../../values/operators.js';
import { methodsOf } from '../../values/signature.js';
import {
  BuildObject,
  DefaultArgument,
  DISABLER,
  isDict,
  isInteger,
  isList,
  typeNameOf,
  type Dict,
  type Value,
} from '../../values/value.js';
import { callFunction, callMethod } from '../dispatch.js';
import { Module } from '../module.js';
import type { Scope } from '../scope.js';
import { VersionWarnings } from '../version-warnings.js';
import { WrittenCall } from './call-site.js';
import { receiverFor } from './primitives/receiver.js';
import { printValue } from './printing.js';
import type { Variables } from './variables.js';
import { VersionGuard } from './version-guard.js';

export const VARIABLE_NAME = /^[a-zA-Z_]\w*$/;
const NO_KEYWORDS: Dict = new Map();

export function located(error: unknown, span: Span): unknown {
  return error instanceof BuildError ? error.locate(span) : error;
}

/** An object that its methods change, such as `cfg_data`, has a `copy()` of its own, and each variable gets a copy. */
function forVariable(value: Value): Value {
  if (!(value instanceof BuildObject) || !('copy' in value) || methodsOf(value).has('copy')) return value;
  return (value as BuildObject & { copy(): BuildObject }).copy();
}

/** Evaluates the expressions of one project. */
export class Expressions {
  readonly versionGuard = new VersionGuard();
  private readonly warnings: VersionWarnings;

  constructor(
    private readonly scope: Scope,
    private readonly variables: Variables,
  ) {
    this.warnings = scope.state.get(VersionWarnings);
  }

  /** Gives `undefined` for an assignment, and for a call that has no result. */
  evaluate(node: ast.Expression): Value | undefined {
    switch (node.kind) {
      case 'string':
        return node.format ? this.formatString(node) : node.value;
      case 'identifier':
        return this.variables.read(node.name) ?? this.unknownVariable(node);
      case 'method':
        return this.method(node);
      case 'integer':
      case 'boolean':
        return node.value;
      case 'binary':
        return this.binary(node);
      case 'assignment':
        return void this.assign(node);
      case 'call':
        return callFunction(
          this.scope,
          new WrittenCall(node),
          node.callee.name,
          this.values(node.positional),
          this.keywords(node),
        );
      case 'array':
        return this.values(node.items);
      case 'dict':
        return this.dict(node);
      case 'index':
        return this.index(node);
      case 'unary':
        return this.unary(node);
      case 'ternary': {
        const condition = this.condition(node.condition);
        return condition === undefined ? DISABLER : this.evaluate(condition ? node.whenTrue : node.whenFalse);
      }
      case 'parenthesized':
        return this.evaluate(node.inner);
      case 'invalid':
        throw new BuildError(node.message, { span: node.span });
    }
  }

  value(node: ast.Expression): Value {
    const value = this.evaluate(node);
    if (value !== undefined) return value;
    const what = node.kind === 'call' || node.kind === 'method' ? `${node.callee.name}()` : 'this expression';
    throw new BuildError(`a value is needed here, but ${what} gives none`, { span: node.span });
  }

  /** Gives `undefined` for a disabler. */
  condition(node: ast.Expression): boolean | undefined {
    const value = this.value(node);
    if (typeof value === 'boolean') return value;
    if (value === DISABLER) return undefined;
    const askable = value instanceof BuildObject && ['found', 'enabled'].find((name) => methodsOf(value).has(name));
    throw new BuildError(`a condition must be bool, not ${typeNameOf(value)}`, {
      span: node.span,
      notes: askable ? [`did you mean to call ${askable}() on it?`] : [],
    });
  }

  /** A value that is only looked into, so that its variable goes on owning it. */
  private borrow(node: ast.Expression): Value {
    return node.kind === 'identifier'
      ? (this.variables.peek(node.name) ?? this.unknownVariable(node))
      : this.value(node);
  }

  private values(nodes: readonly ast.Expression[]): Value[] {
    const values: Value[] = [];
    for (const node of nodes) values.push(this.value(node));
    return values;
  }

  private unknownVariable({ name, span }: Pick<ast.Identifier, 'name' | 'span'>): never {
    throw this.variables.unknown(name).locate(span);
  }

  private formatString({ value, multiline, span }: ast.StringLiteral): string {
    if (multiline) this.warnings.newFeature('a format string in three quotes', '0.63.0', span);
    this.warnings.newFeature('a format string', '0.58.0', span);
    try {
      return fillPlaceholders(value, VARIABLE_NAME, (name) => {
        const item = this.variables.peek(name) ?? this.unknownVariable({ name, span });
        if (typeof item !== 'object') return String(item);
        if (isList(item) || isDict(item))
          this.warnings.newFeature('an array or dict in a format string', '1.3.0', span);
        return printValue(item, this.scope, span);
      });
    } catch (error) {
      throw located(error, span);
    }
  }

  private dict({ entries, span }: ast.DictLiteral): Dict {
    this.warnings.newFeature('a dictionary', '0.47.0', span);
    const dict = new Map<string, Value>();
    for (const { key, value } of entries) {
      if (key.kind !== 'string') this.warnings.newFeature('a key that is not a literal', '0.53.0', key.span);
      const name = this.value(key);
      if (typeof name !== 'string')
        throw new BuildError(`a key must be str, not ${typeNameOf(name)}`, { span: key.span });
      if (dict.has(name)) throw new BuildError(`the key '${name}' is given twice`, { span: key.span });
      dict.set(name, this.value(value));
    }
    // Meson treats the entries of a dictionary as keyword arguments, and so expands `kwargs` there too.
    return dict.has('kwargs') ? this.expandKwargs(dict, span) : dict;
  }

  private keywords({ keywords }: ast.Arguments): Dict {
    if (keywords.length === 0) return NO_KEYWORDS;
    const values = new Map<string, Value>();
    let kwargs: Span | undefined;
    for (const { key, value } of keywords) {
      values.set(key.name, this.value(value));
      if (key.name === 'kwargs') kwargs = key.span;
    }
    return kwargs ? this.expandKwargs(values, kwargs) : values;
  }

  private expandKwargs(values: Map<string, Value>, span: Span): Dict {
    const kwargs = values.get('kwargs');
    values.delete('kwargs');
    if (kwargs === undefined || kwargs instanceof DefaultArgument) return values;
    if (!isDict(kwargs)) throw new BuildError(`'kwargs' must be dict, not ${typeNameOf(kwargs)}`, { span });
    for (const [name, value] of kwargs) {
      if (values.has(name)) throw new BuildError(`'${name}' is given both directly and in 'kwargs'`, { span });
      values.set(name, value);
    }
    return values;
  }

  private method(node: ast.MethodCall): Value | undefined {
    const { name } = node.callee;
    const receiver = receiverFor(this.borrow(node.receiver));
    const positional = this.values(node.positional);
    if (receiver instanceof Module && this.scope.info.name === '') {
      throw new BuildError('a module cannot be used in the arguments of project()', { span: node.callee.span });
    }
    if (name === 'version_compare') this.versionGuard.noteComparison(node.receiver, positional);
    return callMethod(this.scope, new WrittenCall(node), receiver, name, positional, this.keywords(node));
  }

  private index(node: ast.Index): Value {
    const container = this.borrow(node.receiver);
    if (container === DISABLER) return DISABLER;
    const index = this.value(node.index);
    try {
      return itemOf(container, index);
    } catch (error) {
      throw located(error, node.index.span);
    }
  }

  private unary({ operator, operand, span }: ast.Unary): Value {
    const value = this.value(operand);
    try {
      return value === DISABLER ? DISABLER : applyUnary(operator, value);
    } catch (error) {
      throw located(error, span);
    }
  }

  private binary({ first, steps }: ast.Binary): Value {
    let left: Value | undefined;
    for (const { operator, operand, span } of steps) {
      if (operator === 'and' || operator === 'or') {
        left ??= this.condition(first) ?? DISABLER;
        if (left !== (operator === 'and')) return left;
        left = this.condition(operand) ?? DISABLER;
        continue;
      }
      const isOwnResult: boolean = left !== undefined;
      left ??= this.borrow(first);
      if (left === DISABLER) return DISABLER;
      const right = operator === 'in' || operator === 'not in' ? this.borrow(operand) : this.value(operand);
      if (right === DISABLER) return DISABLER;
      if (isList(left) && operator === '+') {
        if (!isList(right)) this.warnings.newFeature("'+' of an array and a single item", '0.60.0', span);
        if (isOwnResult) {
          appendInPlace(left as Value[], right);
          continue;
        }
      }
      left = this.operate(operator, left, right, span);
    }
    return left ?? this.value(first);
  }

  private operate(
    operator: ast.ArithmeticOperator | ast.ComparisonOperator,
    left: Value,
    right: Value,
    span: Span,
  ): Value {
    const isMembership = operator === 'in' || operator === 'not in';
    if (typeof right === 'string') {
      if (isMembership) this.warnings.newFeature(`'${operator}' on strings`, '1.0.0', span);
      else if (operator === '/') this.warnings.newFeature("'/' on strings", '0.49.0', span);
    } else if (typeof right === 'boolean' && isInteger(left) && !isMembership) {
      this.warnings.broken(`'${operator}' on an int and a bool`, 'convert the bool with to_int()', span);
      return this.operate(operator, left, Number(right), span);
    }
    try {
      return applyOperator(operator, left, right);
    } catch (error) {
      throw located(error, span);
    }
  }

  private assign({ target, operator, value: source, span }: ast.Assignment): void {
    const { name } = target;
    const value = this.value(source);
    this.versionGuard.noteAssignment(name, source);
    try {
      if (operator === '=') this.variables.set(name, forVariable(value));
      else if (!this.variables.extendInPlace(name, value)) {
        this.variables.set(name, this.operate('+', this.borrow(target), value, span), true);
      }
    } catch (error) {
      throw located(error, target.span);
    }
  }
}
