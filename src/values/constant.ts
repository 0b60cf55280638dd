import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Expression } from '../parser/ast.js';
import { applyOperator, applyUnary } from './operators.js';
import type { Dict, Value } from './value.js';

function at(span: Span, operation: () => Value): Value {
  try {
    return operation();
  } catch (error) {
    throw error instanceof BuildError ? error.locate(span) : error;
  }
}

/** Evaluates what option and machine files may hold: literals, named constants, `not`, `-`, `+` and `/`. */
export function evaluateConstant(node: Expression, constants: Dict = new Map()): Value {
  const evaluate = (inner: Expression): Value => evaluateConstant(inner, constants);
  const { span } = node;
  switch (node.kind) {
    case 'string':
    case 'integer':
    case 'boolean':
      return node.value;
    case 'identifier': {
      const value = constants.get(node.name);
      if (value !== undefined) return value;
      const notes = [...didYouMean(node.name, constants.keys()), `a string is written in quotes: '${node.name}'`];
      throw new BuildError(`there is no constant '${node.name}'`, { span, notes });
    }
    case 'array':
      return node.items.map(evaluate);
    case 'dict':
      return new Map(
        node.entries.map(({ key, value }) => {
          const name = evaluate(key);
          if (typeof name !== 'string') throw new BuildError('a key must be str', { span: key.span });
          return [name, evaluate(value)];
        }),
      );
    case 'parenthesized':
      return evaluate(node.inner);
    case 'unary':
      return at(span, () => applyUnary(node.operator, evaluate(node.operand)));
    case 'binary':
      return node.steps.reduce((left, { operator, operand, span }) => {
        if (operator === '+' || operator === '/')
          return at(span, () => applyOperator(operator, left, evaluate(operand)));
        throw new BuildError(`'${operator}' cannot be used in this file`, { span });
      }, evaluate(node.first));
    case 'invalid':
      throw new BuildError(node.message, { span });
    default:
      throw new BuildError('only plain values can stand in this file', { span });
  }
}
