// What a module from outside kaon is written against. It may run with its own copy of this file and of `values/`, from
// any release, so kaon never tests its objects with `instanceof`. It reads `DECLARED_METHODS`, and of each type the
// `name`, `traits` and `read`; those can never change.

import type { Blame, Span } from '../../diagnostics/diagnostic.js';
import type { JsonValue } from '../../graph/graph.js';
import type { OptionValue } from '../../graph/project.js';
import type { Machine } from '../../graph/toolchain.js';
import { methodsOfPrototype, typedKwargs, type Method, type Signature } from '../../values/signature.js';
import { MISMATCH, Type } from '../../values/types.js';
import { BuildObject, typeNameOf, type Dict, type List, type Value } from '../../values/value.js';

export type Keywords = Dict | Readonly<Record<string, Value | undefined>>;

/** What a module can see and do, in the project and the folder that called it. Only kaon implements it. */
export interface CallingProject {
  readonly name: string;
  readonly version: string;
  /** Empty in the main project. */
  readonly subproject: string;
  /** The main project's source folder. */
  readonly sourceRoot: string;
  /** The folder of this project's or subproject's first build file. */
  readonly projectSourceDir: string;
  /** The top of the build folder. */
  readonly buildRoot: string;
  /** The folder of the calling build file. */
  readonly sourceDir: string;
  /** That folder's twin in the build folder. */
  readonly buildDir: string;
  readonly isCross: boolean;

  /** Calls a global function as the build file would. Keywords that are `undefined` are left out. */
  invoke(name: string, positional?: List, keywords?: Keywords): Value | undefined;
  /** Calls a method of an object as the build file would; `'meson'` stands for the `meson` object. */
  invokeMethod(
    receiver: BuildObject | 'meson',
    name: string,
    positional?: List,
    keywords?: Keywords,
  ): Value | undefined;

  /** The machine that is built for, or with `native` the one that builds. */
  machine(native?: boolean): Machine;
  /** An option's value as plain data, or `undefined` when there is no such option. */
  option(name: string): OptionValue | undefined;

  /**
   * Reads a text file, or gives `undefined` when there is none. It depends on the file, as by `dependOnFile`.
   * A relative path starts at `sourceDir`.
   */
  readText(path: string): string | undefined;
  /**
   * Makes a change in this file configure the project again. While there is no such file, any name that comes or goes
   * in its folder does. A relative path starts at `sourceDir`.
   */
  dependOnFile(path: string): void;
  /** Writes a file in the build folder, unless it has this content. A relative path starts at `buildDir`. */
  writeFile(path: string, data: string | Uint8Array): void;
  /** Puts plain data in the graph's `moduleData`. */
  publish(key: string, data: JsonValue): void;
  /** Runs once the main project has been evaluated and its summary printed. */
  onFinish(finish: () => void): void;
}

/** One call of a method of a module, or of an object that a module made. Only kaon implements it. */
export interface Call {
  /** As in `greeter.greet`. */
  readonly name: string;
  readonly span: Span;
  /** The project that makes the call. */
  readonly project: CallingProject;
  warn(message: string, blame?: Blame): void;
}

/** @internal */
export const DECLARED_METHODS: unique symbol = Symbol.for('kaon.declaredMethods');

/** An object that a module gives to build files. Its methods are those that have a signature. */
export abstract class ModuleObject extends BuildObject {
  /** For JavaScript, which has no decorators: the signatures of the class's methods, by the methods' own names. */
  static readonly signatures?: Readonly<Record<string, Signature>>;

  /** @internal */
  static [DECLARED_METHODS](): Method[] {
    if (this === ModuleObject) return [];
    (Object.getPrototypeOf(this) as typeof ModuleObject)[DECLARED_METHODS]();
    for (const [name, schema] of Object.entries(this.signatures ?? {})) {
      const body: unknown = Reflect.get(this.prototype, name);
      if (typeof body !== 'function')
        throw new TypeError(`${this.name} has a signature for '${name}', but no such method`);
      typedKwargs(schema)(body as () => void, { name } as DecoratorContext);
    }
    return [...methodsOfPrototype(this.prototype).values()];
  }
}

/** What `import()` gives. One instance serves all the projects of a configure run. It has `found()` unasked. */
export abstract class Module extends ModuleObject {}

export interface ModuleDefinition {
  readonly doc: string;
  create(): Module;
  /** The classes of the objects that it gives, by type name, for its reference and for `check`. */
  readonly objects?: Readonly<Record<string, abstract new (...args: never[]) => ModuleObject>>;
}

/** Modules by the name that `import()` takes. */
export type ModuleTable = Readonly<Record<string, ModuleDefinition>>;

/** The names that stand for several types. */
const TYPE_GROUPS: ReadonlyMap<string, readonly string[]> = new Map([
  ['tgt', ['exe', 'lib', 'both_libs', 'custom_tgt', 'custom_idx', 'run_tgt', 'alias_tgt']],
  ['build_tgt', ['exe', 'lib', 'both_libs']],
  ['lib', ['both_libs']],
  ['program', ['python_installation']],
]);

/** One of kaon's own objects, by the name that the reference gives its type: `file`, `dep`, `build_tgt`, `program`… */
export function handle(typeName: string): Type<BuildObject> {
  const names = [typeName, ...(TYPE_GROUPS.get(typeName) ?? [])];
  return new Type<BuildObject>(typeName, (value) =>
    typeof value === 'object' && 'typeName' in value && names.includes(typeNameOf(value)) ? value : MISMATCH,
  );
}
