import type { BuildObject } from '../values/value.js';

/** The built-ins of one folder of the interpreter. */
export interface Area {
  /** The heading in the manual. */
  readonly title: string;
  /** The classes whose methods are global functions. */
  readonly functions: readonly (new () => object)[];
  /** The classes of its objects, by type name. */
  readonly objects: Readonly<Record<string, abstract new (...args: never[]) => BuildObject>>;
}
