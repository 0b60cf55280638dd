import type { Span } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { Growth } from '../../values/extent.js';
import { applyUnary, OPERATORS } from '../../values/operators.js';
import { DISABLER, isDict, isInteger, isList, type Value } from '../../values/value.js';
import { isLiteral, located, type Code, type Compiler } from './code.js';

type Operator = ast.ArithmeticOperator | ast.ComparisonOperator;

interface Step {
  readonly operand: Code;
  readonly literal: Value | undefined;
  readonly operate: (left: Value, right: Value) => Value;
  readonly adds: boolean;
  readonly span: Span;
}

const COMPARISONS: ReadonlySet<string> = new Set(['==', '!=', '<', '<=', '>', '>=', 'in', 'not in']);

/** Where one of these gives a bool or a 32-bit integer, that is also Meson's result. */
const ON_NUMBERS: Readonly<Partial<Record<Operator, (a: number, b: number) => number | boolean>>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '%': (a, b) => (a >= 0 && b > 0 ? a % b : NaN),
};

/** Whether an expression can give nothing but a bool or the disabler. */
export function givesBool(node: ast.Expression): boolean {
  if (node.kind === 'unary') return node.operator === 'not';
  const operator = node.kind === 'binary' ? node.steps[0]?.operator : undefined;
  return operator === 'and' || operator === 'or' || COMPARISONS.has(operator ?? '');
}

function isMembership(operator: ast.BinaryOperator): boolean {
  return operator === 'in' || operator === 'not in';
}

/** One use of an operator, with its warnings and the location of its errors. */
export function compileOperator(
  { warnings, budget }: Compiler,
  operator: Operator,
  span: Span,
): (left: Value, right: Value) => Value {
  const apply = OPERATORS[operator];
  const onStringsSince = isMembership(operator) ? '1.0.0' : operator === '/' ? '0.49.0' : undefined;
  const onStrings = onStringsSince && `'${operator}' on strings`;
  const onNumbers = ON_NUMBERS[operator];
  const onAny = (left: Value, right: Value): Value => {
    if (typeof right === 'string') {
      if (onStrings) warnings.newFeature(onStrings, onStringsSince, span);
    } else if (typeof right === 'boolean' && isInteger(left) && !isMembership(operator)) {
      warnings.broken(`'${operator}' on an int and a bool`, 'convert the bool with to_int()', span);
      right = Number(right);
    }
    try {
      const result = apply(left, right);
      if (typeof result === 'object') budget.made(isList(result) ? result.length : isDict(result) ? result.size : 0);
      return result;
    } catch (error) {
      throw located(error, span);
    }
  };
  if (!onNumbers) return onAny;
  return (left, right) => {
    if (typeof left !== 'number' || typeof right !== 'number') return onAny(left, right);
    const result = onNumbers(left, right);
    if (typeof result === 'boolean') return result;
    return result === (result | 0) ? result | 0 : onAny(left, right);
  };
}

export function compileUnary(compiler: Compiler, { operator, operand, span }: ast.Unary): Code {
  const code = compiler.value(operand);
  return () => {
    const value = code();
    try {
      return value === DISABLER ? DISABLER : applyUnary(operator, value);
    } catch (error) {
      throw located(error, span);
    }
  };
}

/** A chain of `and`, or one of `or`. It goes on while its operands are `undecided`. */
function compileLogical(compiler: Compiler, { first, steps }: ast.Binary, undecided: boolean): Code {
  const operands = [first, ...steps.map((step) => step.operand)].map((node) => compiler.condition(node));
  return () => {
    for (let index = 0; index < operands.length; index++) {
      const value = (operands[index] as Code)();
      if (value !== undecided) return value;
    }
    return undecided;
  };
}

function compileStep(compiler: Compiler, { operator, operand, span }: ast.Step): Step {
  return {
    operand: isMembership(operator) ? compiler.borrowed(operand) : compiler.value(operand),
    literal: isLiteral(operand) ? operand.value : undefined,
    operate: compileOperator(compiler, operator as Operator, span),
    adds: operator === '+',
    span,
  };
}

function compileChain(compiler: Compiler, node: ast.Binary): Code {
  const start = compiler.borrowed(node.first);
  const cell = compiler.cell(node.first);
  const steps = node.steps.map((step) => compileStep(compiler, step));
  return () => {
    let left = cell.value ?? start();
    let growth: Growth | undefined;
    if (left === DISABLER) return DISABLER;
    for (let index = 0; index < steps.length; index++) {
      const { operand, literal, operate, adds, span } = steps[index] as Step;
      const right = literal ?? operand();
      if (right === DISABLER) return DISABLER;
      if (adds && typeof left === 'object') {
        if (isList(left) && !isList(right))
          compiler.warnings.newFeature("'+' of an array and a single item", '0.60.0', span);
        // After the first operator, the left side is a new value that only this chain has.
        if (index > 0 && (isList(left) || isDict(left)) && (growth ??= new Growth(left)).extend(right)) continue;
      }
      left = operate(left, right);
    }
    return left;
  };
}

export function compileBinary(compiler: Compiler, node: ast.Binary): Code {
  const operator = node.steps[0]?.operator;
  const isLogical = operator === 'and' || operator === 'or';
  return isLogical ? compileLogical(compiler, node, operator === 'and') : compileChain(compiler, node);
}
