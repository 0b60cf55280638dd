import { joinSpans, type Span } from '../diagnostics/diagnostic.js';
import type * as ast from '../parser/ast.js';
import type { Argument, CheckedCall } from './arguments.js';
import { Calls } from './calls.js';
import type { Findings } from './findings.js';
import { filled, itemOfShape, operate } from './operators.js';
import type { ProjectCheck } from './project-check.js';
import { ANY, arrayShape, BOOL, dictShape, HOLE, INT, isDisabler, knownValue, shapeOf, textsOf } from './shape.js';
import { typeNames, union, type Shape, type VersionGuard } from './shape.js';

/** What is known of a condition. */
export interface Truth extends VersionGuard {
  readonly value?: boolean;
}

function truthShape({ value, ...guard }: Truth): Shape {
  return [{ kind: 'bool', value, guard }];
}

function may(shape: Shape, wanted: string): boolean {
  return isDisabler(shape) || shape.some(({ kind }) => kind === wanted || kind === 'any');
}

/** Checks expressions, and works out their shapes. After a mistake the shape is `ANY`, so that nothing follows from it. */
export class Expressions {
  private readonly calls: Calls;
  private readonly findings: Findings;

  /** `onCall` hears of each call of a function, as some of them steer the flow. */
  constructor(
    private readonly check: ProjectCheck,
    private readonly onCall: (call: CheckedCall) => void,
  ) {
    this.calls = new Calls(check);
    this.findings = check.findings;
  }

  /** Gives `undefined` for an assignment, and for a call that has no result. */
  evaluate(node: ast.Expression): Shape | undefined {
    this.check.steps++;
    switch (node.kind) {
      case 'string':
        return node.format ? this.formatString(node) : shapeOf(node.value);
      case 'integer':
      case 'boolean':
        return shapeOf(node.value);
      case 'identifier':
        return this.check.read(node.name, node.span);
      case 'array':
        return arrayShape(
          node.items.map((item) => this.value(item)),
          true,
        );
      case 'dict':
        return this.dict(node);
      case 'call': {
        const call = this.arguments(node);
        const result = this.calls.function(call);
        this.onCall(call);
        return result;
      }
      case 'method':
      case 'index':
        return this.chain(node);
      case 'parenthesized':
        return this.evaluate(node.inner);
      case 'unary':
        return this.unary(node);
      case 'binary':
        return this.binary(node);
      case 'ternary':
        return this.ternary(node);
      case 'assignment':
        return void this.assign(node);
      case 'invalid':
        return ANY;
    }
  }

  value(node: ast.Expression): Shape {
    return this.evaluate(node) ?? this.noValue(node);
  }

  private noValue(node: ast.Expression): Shape {
    const what = node.kind === 'call' || node.kind === 'method' ? `${node.callee.name}()` : 'this expression';
    this.findings.error(`a value is needed here, but ${what} gives none`, node.span);
    return ANY;
  }

  condition(node: ast.Expression): Truth {
    return this.truthOf(this.value(node), node.span, 'a condition must be bool');
  }

  private truthOf(shape: Shape, span: Span, need: string): Truth {
    const [form, other] = shape;
    if (may(shape, 'bool')) return form?.kind === 'bool' && !other ? { value: form.value, ...form.guard } : {};
    const askable = form?.kind === 'object' && ['found', 'enabled'].find((name) => form.type.methods.has(name));
    this.findings.error(
      `${need}, not ${typeNames(shape)}`,
      span,
      askable ? [`did you mean to call ${askable}() on it?`] : [],
    );
    return {};
  }

  /** Reads what runs only when a condition comes out one way. */
  assuming<T>({ value, whenTrue, whenFalse }: Truth, outcome: boolean, action: () => T): T {
    const { floor } = this.findings;
    this.findings.raiseFloor(outcome ? whenTrue : whenFalse);
    const result = value === !outcome ? this.check.unreached(action) : action();
    this.findings.floor = floor;
    return result;
  }

  private formatString({ value, multiline, span }: ast.StringLiteral): Shape {
    if (multiline) this.findings.versions.newFeature('a format string in three quotes', '0.63.0', span);
    this.findings.versions.newFeature('a format string', '0.58.0', span);
    return filled(value, /@([a-zA-Z_]\w*)@/, (name) => this.check.read(name, span));
  }

  private dict({ entries, span }: ast.DictLiteral): Shape {
    const { versions } = this.findings;
    versions.newFeature('a dictionary', '0.47.0', span);
    const shapes = new Map<string, Shape>();
    let exact = true;
    for (const { key, value } of entries) {
      if (key.kind !== 'string') versions.newFeature('a key that is not a literal', '0.53.0', key.span);
      const name = this.value(key);
      const shape = this.value(value);
      if (!may(name, 'str')) this.findings.error(`a key must be str, not ${typeNames(name)}`, key.span);
      if (exact && key.kind === 'string' && shapes.has(key.value)) {
        this.findings.error(`the key '${key.value}' is given twice`, key.span);
      }
      exact &&= typeof knownValue(name) === 'string';
      for (const text of textsOf(name)) shapes.set(text, union([shapes.get(text) ?? shape, shape]));
    }
    // Meson spreads `kwargs` in a dictionary too.
    return shapes.delete('kwargs') ? dictShape(shapes.set(HOLE, ANY), false) : dictShape(shapes, exact);
  }

  private arguments(node: ast.FunctionCall | ast.MethodCall): CheckedCall {
    const argument = (value: ast.Expression, span: Span): Argument => {
      const isLiteral = value.kind === 'string' && !value.format;
      return { shape: this.value(value), span, isCertain: isLiteral || !this.check.isUnreached };
    };
    // What the parser refused as an argument may have been meant for any parameter.
    let hasMoreKeywords = node.positional.some(({ kind }) => kind === 'invalid');
    const positional = node.positional.map((value) => argument(value, value.span));
    const keywords = new Map(node.keywords.map(({ key, value }) => [key.name, argument(value, key.span)]));
    const kwargs = keywords.get('kwargs');
    if (kwargs) {
      const [form, other] = kwargs.shape;
      keywords.delete('kwargs');
      if (!may(kwargs.shape, 'dict') && typeNames(kwargs.shape) !== 'default') {
        this.findings.error(`'kwargs' must be dict, not ${typeNames(kwargs.shape)}`, kwargs.span);
      }
      const spread = form?.kind === 'dict' && !other ? form : undefined;
      hasMoreKeywords ||= !spread?.exact;
      for (const [name, shape] of spread?.entries ?? []) {
        if (!name.includes(HOLE) && !keywords.has(name)) keywords.set(name, { ...kwargs, shape });
      }
    }
    return { node, span: joinSpans(node.callee.span, node.span), positional, keywords, hasMoreKeywords };
  }

  private chain(last: ast.MethodCall | ast.Index): Shape | undefined {
    const links: (ast.MethodCall | ast.Index)[] = [];
    let first: ast.Expression = last;
    for (; first.kind === 'method' || first.kind === 'index'; first = first.receiver) links.push(first);
    let result: Shape | undefined = this.value(first);
    for (const link of links.reverse()) {
      const receiver: Shape = result ?? this.noValue(link.receiver);
      result = link.kind === 'method' ? this.calls.method(receiver, this.arguments(link)) : this.index(receiver, link);
    }
    return result;
  }

  private index(container: Shape, { index }: ast.Index): Shape {
    const position = this.value(index);
    const item = isDisabler(container) ? container : itemOfShape(container, position, this.check.catalog);
    if (typeof item !== 'string') return item;
    this.findings.error(item, index.span);
    return ANY;
  }

  private unary({ operator, operand, span }: ast.Unary): Shape {
    const shape = this.value(operand);
    if (isDisabler(shape)) return shape;
    if (operator === 'not') {
      const { value, whenTrue, whenFalse } = this.truthOf(shape, span, "'not' needs a bool");
      return truthShape({ value: value === undefined ? value : !value, whenTrue: whenFalse, whenFalse: whenTrue });
    }
    if (!may(shape, 'int')) this.findings.error(`'-' needs an int, not ${typeNames(shape)}`, span);
    return operate('-', shapeOf(0), shape) ?? INT;
  }

  /** A chain of `and`, or one of `or`. It goes on while the operands are `onward`. */
  private logic(operands: readonly ast.Expression[], onward: boolean): Shape {
    const { floor } = this.findings;
    const { isUnreached } = this.check;
    let value: boolean | undefined = onward;
    let disabler: Shape | undefined;
    for (const operand of operands) {
      const shape = this.value(operand);
      if (isDisabler(shape)) disabler = shape;
      const truth = this.truthOf(shape, operand.span, 'a condition must be bool');
      if (value !== !onward && truth.value !== onward) value = truth.value;
      this.check.isUnreached ||= value === !onward;
      this.findings.raiseFloor(onward ? truth.whenTrue : truth.whenFalse);
    }
    const guard = { [onward ? 'whenTrue' : 'whenFalse']: this.findings.floor };
    this.findings.floor = floor;
    this.check.isUnreached = isUnreached;
    return disabler ? ANY : truthShape({ value, ...guard });
  }

  private binary({ first, steps }: ast.Binary): Shape {
    let left: Shape | undefined;
    for (const { operator, operand, span } of steps) {
      if (operator === 'and' || operator === 'or') {
        return this.logic([first, ...steps.map((step) => step.operand)], operator === 'and');
      }
      left ??= this.value(first);
      const right = this.value(operand);
      if (operator === '+' && typeNames(left) === 'array' && !may(right, 'array')) {
        this.findings.versions.newFeature("'+' of an array and a single item", '0.60.0', span);
      }
      left = this.operate(operator, left, right, span);
    }
    return left ?? ANY;
  }

  private operate(
    operator: ast.ArithmeticOperator | ast.ComparisonOperator,
    left: Shape,
    right: Shape,
    span: Span,
  ): Shape {
    const disabler = [left, right].find(isDisabler);
    if (disabler) return disabler;
    const result = operate(operator, left, right);
    const names = [typeNames(left), typeNames(right)];
    if (!result) {
      const notes =
        names.includes('str') && names.includes('int') ? ['convert one of them, with to_string() or to_int()'] : [];
      this.findings.error(`'${operator}' cannot be used on ${names.join(' and ')}`, span, notes);
      return '+-*/%'.includes(operator) ? ANY : BOOL;
    }
    if (names[1] !== 'str') return result;
    if (operator.endsWith('in')) this.findings.versions.newFeature(`'${operator}' on strings`, '1.0.0', span);
    else if (operator === '/') this.findings.versions.newFeature("'/' on strings", '0.49.0', span);
    return result;
  }

  private ternary({ condition, whenTrue, whenFalse }: ast.Ternary): Shape | undefined {
    const test = this.value(condition);
    const truth = this.truthOf(test, condition.span, 'a condition must be bool');
    const yes = this.assuming(truth, true, () => this.evaluate(whenTrue));
    const no = this.assuming(truth, false, () => this.evaluate(whenFalse));
    if (isDisabler(test)) return test;
    if (truth.value !== undefined) return truth.value ? yes : no;
    return yes && no ? union([yes, no]) : (yes ?? no);
  }

  private assign({ target: { name, span }, operator, value }: ast.Assignment): void {
    const { builtins, variables } = this.check;
    const shape = this.value(value);
    if (builtins.has(name)) return this.findings.error(`'${name}' is built in, and cannot be assigned to`, span);
    if (operator === '=') return variables.set(name, shape);
    const before = this.check.read(name, span);
    const isKept = isDisabler(shape) && may(before, 'array');
    variables.set(
      name,
      isKept ? (operate('+', before, shape) ?? ANY) : this.operate('+', before, shape, joinSpans(span, value.span)),
    );
  }
}
