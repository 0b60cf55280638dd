import { BuildError } from '../diagnostics/diagnostic.js';
import type { ArithmeticOperator, ComparisonOperator } from '../parser/ast.js';
import { applyOperator, joinAsPaths } from '../values/operators.js';
import { DISABLER, type Value } from '../values/value.js';
import type { Catalog } from './catalog.js';
import {
  ANY,
  ANY_ARRAY,
  ANY_DICT,
  arrayShape,
  blurred,
  BOOL,
  canBe,
  dictShape,
  HOLE,
  INT,
  knownForm,
} from './shape.js';
import { shapeOf, STR, stringShape, textsOf, typeNames, union } from './shape.js';
import type { ArrayForm, DictForm, Form, Shape } from './shape.js';

type Operator = ArithmeticOperator | ComparisonOperator;

const ARITHMETIC: ReadonlySet<Operator> = new Set(['+', '-', '*', '/', '%']);
const SAMPLES: Readonly<Record<Form['kind'], Value>> = {
  ...{ str: '', int: 1, bool: true, array: [], dict: new Map() },
  ...{ object: DISABLER, any: DISABLER },
};
/** An unknown operand is tried as each of these. The last, which stays unknown, stands for the objects. */
const EVERY_FORM: Shape = [STR, INT, BOOL, ANY_ARRAY, ANY_DICT, ANY].flat();
const MAX_PAIRS = 256;

const allowed = new Map<string, boolean>();

function attempt(operator: Operator, left: Value, right: Value): Value | undefined {
  try {
    return applyOperator(operator, left, right);
  } catch (error) {
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}

/** Asks the evaluator's own operators, with a value of each type. As there, a bool passes for an int on the right. */
function isAllowed(operator: Operator, left: Form['kind'], right: Form['kind']): boolean {
  const key = `${left} ${operator} ${right}`;
  const sample = SAMPLES[left === 'int' && right === 'bool' ? 'int' : right];
  if (!allowed.has(key)) allowed.set(key, attempt(operator, SAMPLES[left], sample) !== undefined);
  return allowed.get(key) === true;
}

function append({ items, exact, origin }: ArrayForm, addition: Shape): Shape {
  const [form, other] = addition;
  if (form?.kind === 'array' && !other) return arrayShape([...items, ...form.items], exact && form.exact, origin);
  // Nesting makes no odds to most uses, so what may or may not be an array is kept whole as one item.
  const isOneItem = addition.every(({ kind }) => kind !== 'array' && kind !== 'any');
  return arrayShape(
    [...items, isOneItem ? addition : union([addition, ...addition.flatMap(itemsOf)])],
    exact && isOneItem,
    origin,
  );
}

function itemsOf(form: Form): readonly Shape[] {
  return form.kind === 'array' ? form.items : [];
}

function overlay(left: DictForm, right: DictForm): Shape {
  const entries = new Map(left.entries);
  for (const [key, value] of right.entries) {
    const before = right.exact ? undefined : entries.get(key);
    entries.set(key, before ? union([before, value]) : value);
  }
  return dictShape(entries, left.exact && right.exact, left.origin);
}

function operateOnForms(operator: Operator, left: Form, right: Form): Shape {
  if (left.kind === 'dict' && right.kind === 'dict' && operator === '+') return overlay(left, right);
  if (left.kind === 'str' && right.kind === 'str' && ARITHMETIC.has(operator)) {
    return stringShape(operator === '+' ? left.text + right.text : joinAsPaths(left.text, right.text));
  }
  const a = knownForm(left);
  const b = a === undefined ? undefined : knownForm(right);
  const result = a === undefined || b === undefined ? undefined : attempt(operator, a, b);
  return result !== undefined ? shapeOf(result) : ARITHMETIC.has(operator) ? INT : BOOL;
}

/** Gives `undefined` when the operator takes no pair of the operands' forms. */
export function operate(operator: Operator, left: Shape, right: Shape): Shape | undefined {
  const isLarge = left.length * right.length > MAX_PAIRS;
  const formsOf = (shape: Shape): Shape => (shape[0]?.kind === 'any' ? EVERY_FORM : isLarge ? blurred(shape) : shape);
  const results: Shape[] = [];
  for (const a of formsOf(left)) {
    if (a.kind === 'array' && operator === '+') results.push(append(a, right));
    else
      for (const b of formsOf(right))
        if (isAllowed(operator, a.kind, b.kind)) results.push(operateOnForms(operator, a, b));
  }
  return results.length > 0 ? union(results) : undefined;
}

/** The values that a dictionary may have under a key with holes. */
export function valuesAt({ entries, exact }: DictForm, key: string): Shape[] {
  const isKnown = !key.includes(HOLE);
  const certain = exact && isKnown ? entries.get(key) : undefined;
  if (exact && isKnown) return certain ? [certain] : [];
  const matches = (name: string): boolean => (isKnown ? canBe(name, key) : name.includes(HOLE) || canBe(key, name));
  return [...entries].flatMap(([name, value]) => (matches(name) ? [value] : []));
}

/** The items that an array may have at an index. */
export function itemsAt({ items, exact }: ArrayForm, index: Shape): readonly Shape[] {
  const [form, other] = index;
  if (!exact || other || form?.kind !== 'int' || form.value === undefined) return items;
  const item = items.at(form.value);
  return item ? [item] : [];
}

function itemOfForm(form: Form, index: Shape, catalog: Catalog): Shape | string {
  const isOfKind = (...kinds: Form['kind'][]): boolean =>
    index.some(({ kind }) => kind === 'any' || kinds.includes(kind));
  const name = typeNames([form]);
  if (form.kind === 'any') return ANY;
  if (form.kind === 'dict') {
    if (!isOfKind('str')) return `a key must be str, not ${typeNames(index)}`;
    return union(textsOf(index).flatMap((key) => valuesAt(form, key)));
  }
  if (form.kind === 'int' || form.kind === 'bool' || (form.kind === 'object' && !('itemAt' in form.type.prototype))) {
    return `${name} cannot be indexed`;
  }
  if (!isOfKind('int', 'bool')) return `an index into ${name} must be int, not ${typeNames(index)}`;
  if (form.kind === 'array') return union(itemsAt(form, index));
  return form.kind === 'str'
    ? STR
    : name === 'range'
      ? INT
      : name === 'custom_tgt'
        ? catalog.shapeNamed('custom_idx')
        : ANY;
}

/** What `container[index]` gives, or why it gives nothing. */
export function itemOfShape(container: Shape, index: Shape, catalog: Catalog): Shape | string {
  const results = container.map((form) => itemOfForm(form, index, catalog));
  const items = results.filter((result) => typeof result !== 'string');
  return items.length > 0 ? union(items) : (results[0] ?? ANY);
}

/** A template with each `@name@` replaced by the text of a value. */
export function filled(template: string, placeholder: RegExp, valueOf: (name: string) => Shape): Shape {
  const textOf = (form: Form): Shape => {
    if (form.kind === 'str') return [form];
    return (form.kind === 'int' || form.kind === 'bool') && form.value !== undefined
      ? stringShape(String(form.value))
      : STR;
  };
  return template
    .split(placeholder)
    .map((piece, index) => (index % 2 === 0 ? stringShape(piece) : union(valueOf(piece).map(textOf))))
    .reduce((text, piece) => operate('+', text, piece) ?? STR);
}
