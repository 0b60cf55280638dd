import { createDiagnostic, type Blame, type Span } from '../diagnostics/diagnostic.js';
import type { Dict, List } from '../values/value.js';
import type { Build } from './build.js';
import type { ModuleContext } from './module-context.js';
import type { Call } from './module.js';
import { notPortable } from './portable.js';
import type { Scope } from './scope.js';
import { VersionWarnings } from './version-warnings.js';

/** Where a call is written. */
export interface CallSite {
  readonly span: Span;
  /** Where an argument, named by keyword or position, is written. */
  argumentSpan(argument: string | number): Span | undefined;
  /** Where the arguments have this string as a literal. */
  literalSpan?(value: string): Span | undefined;
}

/** One call of a function or method. `positional` and `keywords` are as the user gave them. */
export class BuiltinCall implements Call {
  constructor(
    readonly name: string,
    readonly positional: List,
    readonly keywords: Dict,
    /** The project that makes the call, which need not be the one that made the object. */
    readonly scope: Scope,
    readonly site: CallSite,
  ) {}

  get build(): Build {
    return this.scope.build;
  }

  get project(): ModuleContext {
    return this.build.moduleContext(this);
  }

  get span(): Span {
    return this.site.span;
  }

  spanOf(argument: string | number | undefined): Span {
    return (argument === undefined ? undefined : this.site.argumentSpan(argument)) ?? this.site.span;
  }

  warn(message: string, blame: Blame = {}): void {
    this.build.reporter.report(createDiagnostic('warning', message, { span: this.spanOf(blame.argument), ...blame }));
  }

  usesNewFeature(what: string, since: string, argument?: string | number): void {
    this.scope.state.get(VersionWarnings).newFeature(what, since, this.spanOf(argument));
  }

  usesDeprecated(what: string, since: string, advice?: string, argument?: string | number): void {
    this.scope.state.get(VersionWarnings).deprecated(what, since, advice, this.spanOf(argument));
  }

  usesAccident(what: string, advice: string, argument?: string | number): void {
    this.scope.state.get(VersionWarnings).broken(what, advice, this.spanOf(argument));
  }

  usesExtension(what: string, argument?: string | number): void {
    if (this.build.portable) throw notPortable(what, { argument });
  }
}

/** For the functions of the module API, which take a module's `Call` and work on the interpreter's state. */
export function asBuiltinCall(call: Call): BuiltinCall {
  if (call instanceof BuiltinCall) return call;
  throw new TypeError('expected the call that kaon passed to the method');
}
