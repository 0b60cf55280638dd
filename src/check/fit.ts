import type { Type } from '../values/types.js';
import type { Catalog } from './catalog.js';
import { isDisabler, type Form, type Shape } from './shape.js';

function hasName(form: Form, name: string, catalog: Catalog): boolean {
  if (name === 'any' || name === form.kind) return true;
  return form.kind === 'object' ? catalog.isInstance(form.type, name) : form.kind === 'str' && name.startsWith("'");
}

function takesAnyType(form: Form): boolean {
  return form.kind === 'any' || (form.kind === 'object' && (form.mayDisable === true || isDisabler([form])));
}

function formFits(form: Form, type: Type<unknown>, catalog: Catalog): boolean {
  if (takesAnyType(form)) return true;
  const { parts } = type.traits;
  if (!parts) return type.name.split(' | ').some((name) => hasName(form, name, catalog));
  if (parts.kind === 'listOf' && form.kind === 'array') return form.items.every((item) => fits(item, type, catalog));
  if (parts.kind !== 'dictOf') return parts.types.some((member) => formFits(form, member, catalog));
  if (form.kind !== 'dict') return false;
  return [...form.entries.values()].every((value) => parts.types.some((item) => fits(value, item, catalog)));
}

/** Whether a value may be of a type. Each member that an array or a dictionary may have must fit. */
export function fits(shape: Shape, type: Type<unknown>, catalog: Catalog): boolean {
  return shape.some((form) => formFits(form, type, catalog));
}

/** The members of a type that have a version, and that a value is sure to use. */
export function versionedMembers(shape: Shape, type: Type<unknown>, catalog: Catalog): Type<unknown>[] {
  const { parts } = type.traits;
  const [form, other] = shape;
  const [item] = parts?.types ?? [];
  if (!parts || !item || !form || other || takesAnyType(form)) return [];
  if (parts.kind === 'oneOf') {
    const member = parts.types.find((each) => formFits(form, each, catalog));
    return member ? [...(member.isVersioned ? [member] : []), ...versionedMembers(shape, member, catalog)] : [];
  }
  if (parts.kind === 'dictOf') return [];
  return form.kind === 'array'
    ? form.items.flatMap((each) => versionedMembers(each, type, catalog))
    : versionedMembers(shape, item, catalog);
}
