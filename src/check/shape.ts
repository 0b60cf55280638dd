// What is known of a value without running anything.

import { groupBy } from '../graph/lists.js';
import type { Method } from '../values/signature.js';
import { isDict, isList, type Value } from '../values/value.js';

/** In a string, it stands for any text. It is a Unicode noncharacter. */
export const HOLE = '\uffff';

/** The lowest Meson versions that get to where a condition is true, and to where it is false. */
export interface VersionGuard {
  readonly whenTrue?: string;
  readonly whenFalse?: string;
}

export interface ObjectType {
  readonly name: string;
  readonly prototype: object;
  readonly methods: ReadonlyMap<string, Method>;
}

interface Container {
  /** Whether it holds just these members. If not, each may be there any number of times, in any order. */
  readonly exact: boolean;
  /** Shared by all that `+` has made of one container. Those become one again where branches meet. */
  readonly origin: object;
  readonly weight: number;
  readonly depth: number;
}

export interface ArrayForm extends Container {
  readonly kind: 'array';
  readonly items: readonly Shape[];
}

export interface DictForm extends Container {
  readonly kind: 'dict';
  readonly entries: ReadonlyMap<string, Shape>;
}

export type Form =
  | { readonly kind: 'any' }
  | { readonly kind: 'str'; readonly text: string; readonly isMesonVersion?: boolean }
  | { readonly kind: 'int'; readonly value?: number }
  | { readonly kind: 'bool'; readonly value?: boolean; readonly guard?: VersionGuard }
  /** With `mayDisable`, it is a disabler when nothing was found, and then any call takes it. */
  | { readonly kind: 'object'; readonly type: ObjectType; readonly mayDisable?: boolean }
  | ArrayForm
  | DictForm;

/** The forms that a value may have, one or more. A use is a mistake only if it is one for each of them. */
export type Shape = readonly Form[];

export const ANY: Shape = [{ kind: 'any' }];
export const STR: Shape = [{ kind: 'str', text: HOLE }];
export const INT: Shape = [{ kind: 'int' }];
export const BOOL: Shape = [{ kind: 'bool' }];

// Past these, less is remembered, so that no input makes a shape costly.
const MAX_TEXT = 1024;
const MAX_LITERALS = 64;
const MAX_CONTAINERS = 8;
const MAX_MEMBERS = 400;
const MAX_WEIGHT = 10_000;
const MAX_DEPTH = 16;

export function stringShape(text: string): Shape {
  return text.length > MAX_TEXT ? STR : [{ kind: 'str', text: text.replaceAll(HOLE + HOLE, HOLE) }];
}

/** Whether a text with holes can be this name. */
export function canBe(pattern: string, name: string): boolean {
  const [first = '', ...pieces] = pattern.split(HOLE);
  const last = pieces.pop();
  if (last === undefined || !name.startsWith(first)) return pattern === name;
  let at = first.length;
  for (const piece of pieces) {
    at = name.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return name.slice(at).endsWith(last);
}

function measure(members: Iterable<Shape>): { weight: number; depth: number } | undefined {
  let [weight, depth] = [1, 1];
  for (const member of members) {
    for (const form of member) {
      const isContainer = form.kind === 'array' || form.kind === 'dict';
      weight += isContainer ? form.weight : 1;
      if (isContainer) depth = Math.max(depth, form.depth + 1);
    }
  }
  return weight > MAX_WEIGHT || depth > MAX_DEPTH ? undefined : { weight, depth };
}

export function arrayShape(items: readonly Shape[], exact: boolean, origin: object = {}): Shape {
  if (items.length > MAX_MEMBERS) {
    const kinds = [...groupBy(items, (item) => item.map(typeNameOfForm).join()).values()];
    return arrayShape(kinds.length > MAX_CONTAINERS ? [ANY] : kinds.map((kind) => blurred(union(kind))), false, origin);
  }
  const size = measure(items);
  return size ? [{ kind: 'array', items, exact, origin, ...size }] : arrayShape([ANY], false, origin);
}

/** A key may have holes, and the dictionary is then not exact. */
export function dictShape(entries: ReadonlyMap<string, Shape>, exact: boolean, origin: object = {}): Shape {
  const size = entries.size > MAX_MEMBERS ? undefined : measure(entries.values());
  return size ? [{ kind: 'dict', entries, exact, origin, ...size }] : dictShape(new Map([[HOLE, ANY]]), false, origin);
}

export const ANY_ARRAY = arrayShape([ANY], false);
export const ANY_DICT = dictShape(new Map([[HOLE, ANY]]), false);

export function isDisabler(shape: Shape): boolean {
  return shape.every((form) => form.kind === 'object' && form.type.name === 'disabler');
}

function mergeContainers(forms: readonly Form[]): Shape {
  const [first] = forms;
  if (forms.length === 1) return forms;
  if (first?.kind === 'array') {
    const items = new Set(forms.flatMap((form) => (form.kind === 'array' ? form.items : [])));
    return arrayShape([...items], false, first.origin);
  }
  const entries = forms.flatMap((form) => (form.kind === 'dict' ? [...form.entries] : []));
  const merged = [...groupBy(entries, ([key]) => key)].map(
    ([key, group]) => [key, union(group.map(([, value]) => value))] as const,
  );
  return first?.kind === 'dict' ? dictShape(new Map(merged), false, first.origin) : forms;
}

/** Takes forms of one kind. */
function simplify(kind: Form['kind'], forms: readonly Form[]): Shape {
  if (forms.length === 1) return forms;
  if (kind === 'bool')
    return forms.every((form) => knownForm(form) === true) || forms.every((form) => knownForm(form) === false)
      ? forms.slice(0, 1)
      : BOOL;
  if (kind === 'array' || kind === 'dict') {
    const families = [...groupBy(forms, (form) => (form as Container).origin).values()];
    if (families.length > MAX_CONTAINERS) return kind === 'array' ? ANY_ARRAY : ANY_DICT;
    return families.flatMap(mergeContainers);
  }
  const distinct = new Map(
    forms.map((form) => [form.kind === 'object' ? form.type : form.kind === 'str' ? form.text : knownForm(form), form]),
  );
  const isVague = distinct.size > MAX_LITERALS || distinct.has(HOLE) || distinct.has(undefined);
  return isVague && kind !== 'object' ? (kind === 'str' ? STR : INT) : [...distinct.values()];
}

/** A value that is one of these. A disabler makes no use a mistake, so beside other forms it is left out. */
export function union(shapes: readonly Shape[]): Shape {
  const [first = ANY] = shapes;
  if (shapes.every((shape) => shape === first)) return first;
  const kinds = groupBy(new Set(shapes.filter((shape) => !isDisabler(shape)).flat()), (form) => form.kind);
  if (kinds.size === 0) return first;
  return kinds.has('any') ? ANY : [...kinds].flatMap(([kind, forms]) => simplify(kind, forms));
}

/** Forgets which string, number or truth it is. */
export function blurred(shape: Shape): Shape {
  const vague: Partial<Record<Form['kind'], Shape>> = { str: STR, int: INT, bool: BOOL };
  return union(shape.map((form) => vague[form.kind] ?? [form]));
}

export function knownForm(form: Form): Value | undefined {
  if (form.kind === 'str') return form.text.includes(HOLE) ? undefined : form.text;
  if (form.kind === 'int' || form.kind === 'bool') return form.value;
  if (form.kind === 'any' || form.kind === 'object' || !form.exact) return undefined;
  if (form.kind === 'array') return knownValues(form.items);
  const values = knownValues(form.entries.values());
  return values && new Map([...form.entries.keys()].map((key, index) => [key, values[index] ?? '']));
}

/** The value itself, when it is plain data and certain. */
export function knownValue([form, other]: Shape): Value | undefined {
  return form && !other ? knownForm(form) : undefined;
}

export function knownValues(shapes: Iterable<Shape>): Value[] | undefined {
  const values: Value[] = [];
  for (const shape of shapes) {
    const value = knownValue(shape);
    if (value === undefined) return undefined;
    values.push(value);
  }
  return values;
}

export function shapeOf(value: Value): Shape {
  if (typeof value === 'string') return stringShape(value);
  if (typeof value === 'boolean') return [{ kind: 'bool', value }];
  if (typeof value === 'number') return [{ kind: 'int', value }];
  if (isList(value)) return arrayShape(value.map(shapeOf), true);
  if (isDict(value)) return dictShape(new Map([...value].map(([key, item]) => [key, shapeOf(item)])), true);
  return typeof value === 'bigint' ? INT : ANY;
}

/** The strings that it may be, with holes. */
export function textsOf(shape: Shape): string[] {
  return shape
    .filter(({ kind }) => kind === 'str' || kind === 'any')
    .map((form) => (form.kind === 'str' ? form.text : HOLE));
}

function typeNameOfForm(form: Form): string {
  return form.kind === 'object' ? form.type.name : form.kind;
}

export function typeNames(shape: Shape): string {
  if (shape[0] && !shape[1]) return typeNameOfForm(shape[0]);
  return [...new Set(shape.map(typeNameOfForm))].join(' | ');
}

function leavesOf(shape: Shape): Shape {
  return shape.flatMap((form) => (form.kind === 'array' ? form.items.flatMap(leavesOf) : [form]));
}

/** With the types of the items: `array[str | int]`. */
export function describeShape(shape: Shape): string {
  const names = shape.map((form) => {
    const members =
      form.kind === 'array' ? leavesOf([form]) : form.kind === 'dict' ? [...form.entries.values()].flat() : [];
    const known = members.filter(({ kind }) => kind !== 'any');
    return known.length > 0 ? `${form.kind}[${typeNames(known)}]` : typeNameOfForm(form);
  });
  return [...new Set(names)].join(' | ');
}
