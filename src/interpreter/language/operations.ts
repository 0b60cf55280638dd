import type { Span } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { Growth } from '../../values/extent.js';
import { applyUnary, OPERATORS } from '../../values/operators.js';
import { DISABLER, isDict, isInteger, isList, type Value } from '../../values/value.js';
import { located, type Code, type Compiler } from './code.js';

type Operator = ast.ArithmeticOperator | ast.ComparisonOperator;

interface Step {
  readonly operand: Code;
  readonly operate: (left: Value, right: Value) => Value;
  readonly adds: boolean;
  readonly span: Span;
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
  return (left, right) => {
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
      const value = (operands[index] as Code<boolean | undefined>)();
      if (value !== undecided) return value ?? DISABLER;
    }
    return undecided;
  };
}

function compileStep(compiler: Compiler, { operator, operand, span }: ast.Step): Step {
  return {
    operand: isMembership(operator) ? compiler.borrowed(operand) : compiler.value(operand),
    operate: compileOperator(compiler, operator as Operator, span),
    adds: operator === '+',
    span,
  };
}

function compileChain(compiler: Compiler, node: ast.Binary): Code {
  const start = compiler.borrowed(node.first);
  const steps = node.steps.map((step) => compileStep(compiler, step));
  return () => {
    let left = start();
    let growth: Growth | undefined;
    if (left === DISABLER) return DISABLER;
    for (let index = 0; index < steps.length; index++) {
      const { operand, operate, adds, span } = steps[index] as Step;
      const right = operand();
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
