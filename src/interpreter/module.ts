import type { Blame, Span } from '../diagnostics/diagnostic.js';
import type { Invocation } from '../values/bind.js';
import { signature, typedKwargs } from '../values/signature.js';
import { BuildObject } from '../values/value.js';
import type { ModuleContext } from './module-context.js';

/** One call of a module's method, or of a method of an object that a module made. */
export interface Call extends Invocation {
  readonly span: Span;
  /** The project that makes the call. */
  readonly project: ModuleContext;
  warn(message: string, blame?: Blame): void;
}

const FOUND = signature({ doc: 'Whether the module is available.', returns: 'bool', since: '0.59.0' });

/** What `import()` gives. One instance serves all the projects of a configure run. */
export abstract class Module extends BuildObject {
  @typedKwargs(FOUND)
  found(): boolean {
    return true;
  }
}

export interface ModuleDefinition {
  readonly doc: string;
  /** The Meson version that brought it. */
  readonly since?: string;
  /** Until this Meson version, its name began with `unstable-`. Both names load it. */
  readonly stableSince?: string;
  /** It is still imported as `unstable-NAME`. */
  readonly unstable?: boolean;
  readonly deprecated?: { readonly since: string; readonly advice?: string };
  /** Meson does not have it. */
  readonly extension?: boolean;
  create(): Module;
  /** The classes of the objects that it gives, by type name, for the manual. */
  readonly objects?: Readonly<Record<string, abstract new (...args: never[]) => BuildObject>>;
}

/** Modules by the name that `import()` takes. */
export type ModuleTable = Readonly<Record<string, ModuleDefinition>>;
