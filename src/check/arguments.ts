import { BuildError, createDiagnostic, type Diagnostic, type Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { FunctionCall, MethodCall } from '../parser/ast.js';
import { countError } from '../values/bind.js';
import type { Signature } from '../values/signature.js';
import { listOf, noticeVersions, oneOf, type Type, type VersionNotices } from '../values/types.js';
import type { Value } from '../values/value.js';
import type { Catalog } from './catalog.js';
import { fits, versionedMembers } from './fit.js';
import { describeShape, knownValue, typeNames, type Shape } from './shape.js';

export interface Argument {
  readonly shape: Shape;
  readonly span: Span;
  /** Whether its value can be trusted. A variable's cannot in code that this very value keeps from running. */
  readonly isCertain: boolean;
}

/** A call in a build file, with what is known of its arguments. */
export interface CheckedCall {
  readonly node: FunctionCall | MethodCall;
  readonly span: Span;
  readonly positional: readonly Argument[];
  readonly keywords: ReadonlyMap<string, Argument>;
  /** `kwargs` may give more keywords than those. */
  readonly hasMoreKeywords: boolean;
}

/** A value that Meson takes and kaon does not is no mistake in the project. */
const UNSUPPORTED = /\bnot supported\b/;

function isSingle(shape: Shape): boolean {
  return shape.every(({ kind }) => kind !== 'array' && kind !== 'any');
}

/** Spreads the arrays whose items are known. */
export function flattened(shape: Shape): Shape[] {
  const [form, other] = shape;
  return form?.kind === 'array' && form.exact && !other ? form.items.flatMap(flattened) : [shape];
}

/** Holds one call to one signature, as `bindArguments` does with values. */
export class ArgumentCheck {
  readonly problems: Diagnostic[] = [];

  constructor(
    private readonly name: string,
    signature: Signature,
    private readonly call: CheckedCall,
    private readonly catalog: Catalog,
    private readonly noticesAt: (span: Span) => VersionNotices,
  ) {
    noticeVersions(signature, `${name}()`, noticesAt(call.span));
    this.checkPositional(signature);
    this.checkKeywords(signature);
  }

  private error(message: string, span: Span, notes?: readonly string[]): void {
    this.problems.push(createDiagnostic('error', message, { span, notes }));
  }

  private checkPositional({ positional = {}, rest, minRest = 0, keepArrays = false }: Signature): void {
    const parameters = Object.values(positional);
    const given = keepArrays
      ? this.call.positional
      : this.call.positional.flatMap((argument) => flattened(argument.shape).map((shape) => ({ ...argument, shape })));
    // Past an array of unknown length, it is not known which parameter an argument is for.
    const vagueAt = keepArrays ? -1 : given.findIndex(({ shape }) => !isSingle(shape));
    const count = vagueAt < 0 ? given.length : given.filter(({ shape }) => isSingle(shape)).length;
    const least = parameters.filter(({ traits }) => !traits.optional).length + minRest;
    const most = rest ? Infinity : parameters.length;
    if (count > most || (count < least && vagueAt < 0)) {
      return this.error(countError(this.name, { least, most }, count).message, this.call.span);
    }
    const later = [...new Set([...parameters.slice(vagueAt), ...(rest ? [rest] : [])])];
    given.forEach((argument, index) => {
      const label = `${this.name}() argument ${index + 1}`;
      const type = parameters[index] ?? rest;
      if (vagueAt < 0 || index < vagueAt) return type && this.checkArgument(type, argument, label);
      if (later.length === 0 || fits(argument.shape, listOf(oneOf(...later)), this.catalog)) return;
      const names = [...new Set(later.flatMap(({ name }) => name.split(' | ')))].join(' | ');
      this.error(`${label} must be ${names}, not ${describeShape(argument.shape)}`, argument.span);
    });
  }

  private checkKeywords({ keywords = {} }: Signature): void {
    for (const [name, argument] of this.call.keywords) {
      const type = Object.hasOwn(keywords, name) ? keywords[name] : undefined;
      if (!type) {
        const notes = didYouMean(name, Object.keys(keywords));
        this.error(`${this.name}() has no keyword argument '${name}'`, argument.span, notes);
      } else if (!typeNames(argument.shape).includes('default')) {
        this.checkArgument(type, argument, `${this.name}() keyword argument '${name}'`);
      }
    }
    if (this.call.hasMoreKeywords) return;
    const strays = [...this.call.keywords.keys()].filter((name) => !Object.hasOwn(keywords, name));
    for (const name in keywords) {
      // One that is misspelt has been reported.
      if (keywords[name]?.traits.optional || this.call.keywords.has(name) || didYouMean(name, strays)[0]) continue;
      this.error(`${this.name}() needs the keyword argument '${name}'`, this.call.span);
    }
  }

  private checkArgument(type: Type<unknown>, { shape, span, isCertain }: Argument, label: string): void {
    const notices = this.noticesAt(span);
    const value = knownValue(shape);
    // Meson takes an empty string for some empty lists, which only the type's reader knows.
    const isExcused = value === '' && typeof this.read(type, value, label, notices, span) !== 'symbol';
    if (!isExcused && !fits(shape, type, this.catalog)) {
      return this.error(`${label} must be ${type.name}, not ${describeShape(shape)}`, span);
    }
    noticeVersions(type.traits, label, notices);
    for (const member of versionedMembers(shape, type, this.catalog)) {
      noticeVersions(member.traits, `${label} of type ${member.name}`, notices);
    }
    const result = value === undefined || !isCertain ? undefined : this.read(type, value, label, notices, span);
    if (!(result instanceof BuildError)) return;
    const diagnostic = result.toDiagnostic();
    this.problems.push(UNSUPPORTED.test(result.message) ? { ...diagnostic, severity: 'warning' } : diagnostic);
  }

  /** Gives the error, if the reader throws one. */
  private read(type: Type<unknown>, value: Value, label: string, notices: VersionNotices, span: Span): unknown {
    try {
      return type.read(value, { label, notices, argument: 0 });
    } catch (error) {
      if (error instanceof BuildError) return error.locate(span);
      throw error;
    }
  }
}
