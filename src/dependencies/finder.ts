import type { Blame } from '../diagnostics/diagnostic.js';
import type { DependencyFields } from '../graph/dependency.js';
import type { Language } from '../graph/toolchain.js';
import type { System } from './system.js';

export const METHODS = [
  'auto',
  'pkg-config',
  'config-tool',
  'cmake',
  'builtin',
  'system',
  'sysconfig',
  'extraframework',
  'dub',
] as const;

export type Method = (typeof METHODS)[number];

/** What a build file asks for. */
export interface Request {
  readonly name: string;
  readonly method: Method;
  readonly version: readonly string[];
  readonly static: boolean;
  readonly language?: Language;
  readonly modules: readonly string[];
  readonly optionalModules: readonly string[];
  readonly main: boolean;
  readonly embed: boolean;
  readonly threading: 'single' | 'multi';
  readonly components: readonly string[];
  readonly cmakeArgs: readonly string[];
  /** Absolute paths. */
  readonly cmakeModulePath: readonly string[];
  readonly cmakePackageVersion: string;
}

/** A request that says nothing but the name. */
export function plainRequest(name: string): Request {
  return {
    name,
    method: 'auto',
    version: [],
    static: false,
    modules: [],
    optionalModules: [],
    main: false,
    embed: false,
    threading: 'multi',
    components: [],
    cmakeArgs: [],
    cmakeModulePath: [],
    cmakePackageVersion: '',
  };
}

/** One request, and the machine that it is answered on. */
export interface Search {
  readonly request: Request;
  readonly system: System;
  warn(message: string, blame?: Blame): void;
}

/** Asks the tool that found a dependency for a variable. Only pkg-config can redefine others first. */
export type VariableReader = (name: string, definitions: readonly string[]) => string | undefined;

export interface Found extends DependencyFields {
  readonly readVariable?: VariableReader;
}

/** Why one way of looking gave nothing, worded to follow the method's name. */
export class Miss {
  constructor(readonly reason: string) {}
}

export type Outcome = Found | Miss;

/** One way of looking for a dependency. */
export interface Attempt {
  readonly method: Exclude<Method, 'auto'>;
  find(search: Search): Outcome;
}

/** The ways to look for a dependency, in the order that they are tried. */
export interface Finder {
  readonly attempts: readonly Attempt[] | ((request: Request) => readonly Attempt[]);
  /** The Meson version that brought it. */
  readonly since?: string;
  /** It differs by language, so it takes the `language` keyword. */
  readonly takesLanguage?: boolean;
}

/** The same attempt, with a further step that changes or refuses what it found. */
export function refined(attempt: Attempt, refine: (found: Found, search: Search) => Outcome): Attempt {
  return {
    method: attempt.method,
    find: (search) => {
      const outcome = attempt.find(search);
      return outcome instanceof Miss ? outcome : refine(outcome, search);
    },
  };
}

/** The first outcome that is found, or a miss with all the reasons. */
export function firstFound<T>(candidates: readonly T[], find: (candidate: T) => Outcome): Outcome {
  const reasons = new Set<string>();
  for (const candidate of candidates) {
    const outcome = find(candidate);
    if (!(outcome instanceof Miss)) return outcome;
    reasons.add(outcome.reason);
  }
  return new Miss([...reasons].join('; '));
}
