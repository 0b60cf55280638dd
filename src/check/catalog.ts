import { AREAS } from '../interpreter/builtins.js';
import { RangeObject } from '../interpreter/language/range.js';
import type { ModuleDefinition, ModuleTable } from '../interpreter/module.js';
import { ExtractedObjects, StructuredSources } from '../interpreter/targets/objects.js';
import { TargetObject } from '../interpreter/files/target-object.js';
import { methodsOfPrototype, type Method } from '../values/signature.js';
import { DefaultArgument, Disabler } from '../values/value.js';
import { ANY, ANY_ARRAY, ANY_DICT, arrayShape, BOOL, dictShape, HOLE, INT, STR, union } from './shape.js';
import type { Form, ObjectType, Shape } from './shape.js';

type Classes = Readonly<Record<string, { readonly prototype: object }>>;

/** Types that have no methods, and so are in no area's list. */
const PLAIN_TYPES: Classes = {
  range: RangeObject,
  extracted_obj: ExtractedObjects,
  structured_src: StructuredSources,
  disabler: Disabler,
  default: DefaultArgument,
  tgt: TargetObject,
};

const PLAIN_SHAPES: Readonly<Record<string, Shape>> = {
  str: STR,
  int: INT,
  bool: BOOL,
  array: ANY_ARRAY,
  dict: ANY_DICT,
};

/** The kinds of build target share a class. A `lib` may be both libraries, as `default_library` says. */
const TARGET_KINDS: Readonly<Record<string, readonly string[]>> = {
  lib: ['lib', 'both_libs'],
  build_tgt: ['exe', 'lib', 'both_libs'],
};

/** Splits `a | b[c | d]` at its outer bars. */
function alternativesOf(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === '[') - Number(character === ']');
    if (character === '|' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

/** The functions, types and modules that a build file can use, read from their signatures. */
export class Catalog {
  readonly functions = new Map<string, Method>();
  private readonly prototypes = new Map<string, object>();
  private readonly types = new Map<string, ObjectType>();
  private readonly results = new Map<string, Shape>();
  private readonly loaded = new Map<ModuleDefinition, Shape>();

  constructor(readonly modules: ModuleTable) {
    for (const { functions, objects } of AREAS) {
      for (const { prototype } of functions) {
        for (const [name, method] of methodsOfPrototype(prototype as object)) this.functions.set(name, method);
      }
      this.addTypes(objects);
    }
    const buildTarget = { prototype: this.prototypes.get('build_tgt') ?? {} };
    this.addTypes({ ...PLAIN_TYPES, exe: buildTarget, lib: buildTarget });
  }

  private addTypes(classes: Classes): void {
    for (const [name, { prototype }] of Object.entries(classes)) {
      if (!this.prototypes.has(name)) this.prototypes.set(name, prototype);
    }
  }

  type(name: string): ObjectType | undefined {
    const prototype = this.prototypes.get(name);
    if (prototype && !this.types.has(name)) {
      this.types.set(name, { name, prototype, methods: methodsOfPrototype(prototype) });
    }
    return this.types.get(name);
  }

  /** What has the methods of a form. */
  typeOf(form: Form): ObjectType | undefined {
    return form.kind === 'object' ? form.type : this.type(form.kind);
  }

  module(definition: ModuleDefinition): Shape {
    const known = this.loaded.get(definition);
    if (known) return known;
    this.addTypes(definition.objects ?? {});
    const module = definition.create();
    const prototype = Object.getPrototypeOf(module) as object;
    const type = { name: module.typeName, prototype, methods: methodsOfPrototype(prototype) };
    const shape: Shape = [{ kind: 'object', type }];
    this.loaded.set(definition, shape);
    return shape;
  }

  /** Reads the `returns` of a signature. A type that nothing here describes could be anything. */
  shapeNamed(text: string): Shape {
    const shape = this.results.get(text) ?? union(alternativesOf(text).map((name) => this.alternative(name)));
    this.results.set(text, shape);
    return shape;
  }

  private alternative(name: string): Shape {
    const [, container, inner = ''] = /^(array|dict)\[(.*)\]$/.exec(name) ?? [];
    if (container === 'array') return arrayShape([this.shapeNamed(inner)], false);
    if (container === 'dict') return dictShape(new Map([[HOLE, this.shapeNamed(inner)]]), false);
    if (Object.hasOwn(PLAIN_SHAPES, name)) return PLAIN_SHAPES[name] ?? ANY;
    const names = Object.hasOwn(TARGET_KINDS, name) ? (TARGET_KINDS[name] ?? []) : [name];
    const types = names.flatMap((each) => this.type(each) ?? []);
    return types.length > 0 ? types.map((type) => ({ kind: 'object', type })) : ANY;
  }

  /** Whether an object passes for the type that a signature names. */
  isInstance({ name, prototype, methods }: ObjectType, wanted: string): boolean {
    if (name === wanted) return true;
    if (wanted === 'module') return methods.has('found');
    if (wanted === 'exe' || wanted.startsWith("'") || Object.hasOwn(PLAIN_SHAPES, wanted)) return false;
    const base = this.prototypes.get(wanted);
    // The type may be that of a module which is not loaded, or which does not list it.
    if (!base) return !AREAS.some(({ objects }) => Object.hasOwn(objects, name));
    return base === prototype || Object.prototype.isPrototypeOf.call(base, prototype);
  }
}
