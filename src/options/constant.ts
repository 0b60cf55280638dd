import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { joinPaths } from '../host/paths.js';
import type { Expression, Step } from '../parser/ast.js';
import { isInteger, isList, toInteger, typeNameOf, type Value } from '../values/value.js';

type Names = ReadonlyMap<string, Value>;

function combine(left: Value, { operator, span }: Step, right: Value, names: Names | undefined): Value {
  if (typeof left === 'string' && typeof right === 'string') {
    if (operator === '+') return left + right;
    if (operator === '/' && names) return joinPaths(left, right);
  }
  if (operator === '+' && names && isList(left) && isList(right)) return [...left, ...right];
  throw new BuildError(`'${operator}' cannot be used on ${typeNameOf(left)} and ${typeNameOf(right)} in this file`, {
    span,
  });
}

/** Evaluates the little that an option file allows. With `names`, it also takes those, `/`, and `+` on arrays. */
export function evaluateConstant(node: Expression, names?: Names): Value {
  const evaluate = (inner: Expression): Value => evaluateConstant(inner, names);
  const refusal = (message: string, notes?: string[]): BuildError =>
    new BuildError(message, { span: node.span, notes });
  switch (node.kind) {
    case 'string':
    case 'integer':
    case 'boolean':
      return node.value;
    case 'parenthesized':
      return evaluate(node.inner);
    case 'array':
      return node.items.map(evaluate);
    case 'dict':
      return new Map(
        node.entries.map(({ key, value }) => {
          const name = evaluate(key);
          if (typeof name !== 'string') throw new BuildError('a key must be a string', { span: key.span });
          return [name, evaluate(value)];
        }),
      );
    case 'unary': {
      const operand = evaluate(node.operand);
      if (node.operator === 'not' && typeof operand === 'boolean') return !operand;
      if (node.operator === '-' && isInteger(operand)) return toInteger(-BigInt(operand));
      throw refusal(`'${node.operator}' cannot be used on ${typeNameOf(operand)}`);
    }
    case 'binary':
      return node.steps.reduce(
        (left, step) => combine(left, step, evaluate(step.operand), names),
        evaluate(node.first),
      );
    case 'identifier': {
      // An option file reads a bare word as that text.
      const value = names ? names.get(node.name) : node.name;
      if (value !== undefined) return value;
      const suggestion = didYouMean(node.name, names?.keys() ?? []);
      const notes = suggestion.length > 0 ? suggestion : [`if it is text, write '${node.name}' in quotes`];
      throw refusal(`there is no constant '${node.name}'`, notes);
    }
    case 'invalid':
      throw refusal(node.message);
    default:
      throw refusal('only constant values may be written in this file');
  }
}
