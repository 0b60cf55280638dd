import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { joinPaths } from '../host/paths.js';
import type { Expression, Step } from '../parser/ast.js';
import { isInteger, isList, toInteger, typeNameOf, type Value } from '../values/value.js';

type Names = ReadonlyMap<string, Value>;

/** In characters and items: of one value in an option file, and of all the values in the machine files of one kind. */
export const MAX_CONSTANT_SIZE = 4_000_000;

export function assertConstantSize(size: number, span: Span): void {
  if (size <= MAX_CONSTANT_SIZE) return;
  throw new BuildError(`the values here have more than ${MAX_CONSTANT_SIZE} characters and items`, { span });
}

/** `left` is the caller's own if it is an array, so that a long chain copies nothing twice. */
function combine(left: Value, { operator, span }: Step, right: Value, names: Names | undefined): Value {
  if (typeof left === 'string' && typeof right === 'string') {
    assertConstantSize(left.length + right.length, span);
    if (operator === '+') return left + right;
    if (operator === '/' && names) return joinPaths(left, right);
  }
  if (operator === '+' && names && isList(left) && isList(right)) {
    assertConstantSize(left.length + right.length, span);
    for (const item of right) (left as Value[]).push(item);
    return left;
  }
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
    case 'binary': {
      const first = evaluate(node.first);
      const start = isList(first) ? [...first] : first;
      return node.steps.reduce<Value>((left, step) => combine(left, step, evaluate(step.operand), names), start);
    }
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
