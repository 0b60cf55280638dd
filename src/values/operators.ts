import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { joinPaths } from '../host/paths.js';
import type { ArithmeticOperator, ComparisonOperator, UnaryOperator } from '../parser/ast.js';
import { compareText, countPoints, sliceText } from './code-points.js';
import { withinLimits } from './extent.js';
import { calculate } from './integers.js';
import { assertStringLength } from './limits.js';
import {
  BuildObject,
  isDict,
  isInteger,
  isList,
  typeNameOf,
  type Dict,
  type Integer,
  type List,
  type Value,
} from './value.js';

type Operator = ArithmeticOperator | ComparisonOperator;

/** Equality of the members of arrays and dictionaries. There, as in Meson, `true` equals 1. */
function valuesEqual(a: Value, b: Value | undefined): boolean {
  if (a === b) return true;
  if (typeof a === 'string' || b === undefined) return false;
  if (isList(a)) return isList(b) && a.length === b.length && a.every((item, index) => valuesEqual(item, b[index]));
  if (isDict(a)) return isDict(b) && a.size === b.size && [...a].every(([key, item]) => valuesEqual(item, b.get(key)));
  if (a instanceof BuildObject) return a.equals?.(b) ?? false;
  return (typeof b === 'number' || typeof b === 'boolean') && Number(a) === Number(b);
}

export function listHas(list: List, wanted: Value): boolean {
  return typeof wanted === 'string' ? list.includes(wanted) : list.some((item) => valuesEqual(wanted, item));
}

/** Meson's `/` on strings, which also turns each backslash into a slash. */
export function joinAsPaths(...parts: readonly string[]): string {
  const path = joinPaths(...parts);
  assertStringLength(path.length);
  return path.replaceAll('\\', '/');
}

function operandsError(operator: Operator, left: Value, right: Value): BuildError {
  const mixesText = [left, right].some((side) => typeof side === 'string') && [left, right].some(isInteger);
  return new BuildError(`'${operator}' cannot be used on ${typeNameOf(left)} and ${typeNameOf(right)}`, {
    notes: mixesText ? ['convert one of them, with to_string() or to_int()'] : [],
  });
}

function areEqual(operator: Operator, left: Value, right: Value): boolean {
  if (typeof left !== 'object' && typeof left === typeof right) return left === right;
  const bothObjects = left instanceof BuildObject && right instanceof BuildObject;
  if (bothObjects || typeNameOf(left) === typeNameOf(right)) return valuesEqual(left, right);
  throw operandsError(operator, left, right);
}

function holds(operator: Operator, member: Value, container: Value): boolean {
  if (isList(container)) return listHas(container, member);
  if (typeof member === 'string') {
    if (isDict(container)) return container.has(member);
    if (typeof container === 'string') return container.includes(member);
  }
  throw operandsError(operator, member, container);
}

function orderOf(operator: Operator, left: Value, right: Value): number {
  if (isInteger(left) && isInteger(right)) return left < right ? -1 : left > right ? 1 : 0;
  if (typeof left === 'string' && typeof right === 'string') return compareText(left, right);
  throw operandsError(operator, left, right);
}

function concatenate(left: string, right: string): string {
  assertStringLength(left.length + right.length);
  return left + right;
}

/** An array or dictionary that comes of this is always a new one. */
function add(left: Value, right: Value): Value {
  if (typeof left === 'string' && typeof right === 'string') return concatenate(left, right);
  if (typeof left !== 'object') return arithmetic('+', left, right);
  if (isList(left)) return withinLimits(left.concat(isList(right) ? right : [right]));
  if (isDict(left) && isDict(right)) return withinLimits(new Map([...left, ...right]));
  throw operandsError('+', left, right);
}

function arithmetic(operator: ArithmeticOperator, left: Value, right: Value): Integer {
  if (isInteger(left) && isInteger(right)) return calculate(operator, left, right);
  throw operandsError(operator, left, right);
}

export const OPERATORS: Readonly<Record<Operator, (left: Value, right: Value) => Value>> = {
  '==': (left, right) => left === right || areEqual('==', left, right),
  '!=': (left, right) => left !== right && !areEqual('!=', left, right),
  in: (left, right) => holds('in', left, right),
  'not in': (left, right) => !holds('not in', left, right),
  '<': (left, right) => orderOf('<', left, right) < 0,
  '<=': (left, right) => orderOf('<=', left, right) <= 0,
  '>': (left, right) => orderOf('>', left, right) > 0,
  '>=': (left, right) => orderOf('>=', left, right) >= 0,
  '+': add,
  '-': (left, right) => arithmetic('-', left, right),
  '*': (left, right) => arithmetic('*', left, right),
  '%': (left, right) => arithmetic('%', left, right),
  '/': (left, right) =>
    typeof left === 'string' && typeof right === 'string' ? joinAsPaths(left, right) : arithmetic('/', left, right),
};

export function applyOperator(operator: Operator, left: Value, right: Value): Value {
  return OPERATORS[operator](left, right);
}

export function applyUnary(operator: UnaryOperator, operand: Value): Value {
  if (operator === 'not' && typeof operand === 'boolean') return !operand;
  if (operator === '-' && isInteger(operand)) return calculate('-', 0, operand);
  throw new BuildError(`'${operator}' needs ${operator === '-' ? 'an int' : 'a bool'}, not ${typeNameOf(operand)}`);
}

/** A bool passes for 0 or 1. */
export function toIndex(index: Value, containerType: string): Integer {
  if (isInteger(index)) return index;
  if (typeof index === 'boolean') return Number(index);
  throw new BuildError(`an index into ${containerType} must be int, not ${typeNameOf(index)}`);
}

export function outOfBounds(index: Integer, containerType: string, length: number): BuildError {
  return new BuildError(`index ${index} is out of bounds: the ${containerType} has length ${length}`);
}

export function missingKey(dict: Dict, key: string): BuildError {
  return new BuildError(`the dictionary has no key '${key}'`, { value: key, notes: didYouMean(key, dict.keys()) });
}

/** What `container[index]` gives. A negative index counts from the end. */
export function itemOf(container: Value, index: Value): Value {
  if (isDict(container)) {
    if (typeof index !== 'string') throw new BuildError(`a key must be str, not ${typeNameOf(index)}`);
    const item = container.get(index);
    if (item === undefined) throw missingKey(container, index);
    return item;
  }
  const type = typeNameOf(container);
  if (container instanceof BuildObject && container.itemAt) return container.itemAt(index);
  if (typeof container !== 'string' && !isList(container)) throw new BuildError(`${type} cannot be indexed`);
  const position = toIndex(index, type);
  const length = typeof container === 'string' ? countPoints(container) : container.length;
  if (position < -length || position >= length) throw outOfBounds(position, type, length);
  const at = Number(position) + (position < 0 ? length : 0);
  return typeof container === 'string' ? sliceText(container, at, at + 1) : (container[at] as Value);
}
