import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Signature } from './signature.js';
import {
  anything,
  describeType,
  isVersioned,
  MISMATCH,
  noticeVersions,
  str,
  type Reading,
  type Type,
  type VersionNotices,
} from './types.js';
import { flatten, isList, type Dict, type List, type Value } from './value.js';

/** A call, as far as checking its arguments goes. */
export interface Invocation extends VersionNotices {
  /** `executable`, or `str.split`. */
  readonly name: string;
  readonly positional: List;
  readonly keywords: Dict;
}

/** A signature in the form that is quickest to bind. */
interface Layout {
  readonly positional: readonly (readonly [string, Type<unknown>])[];
  readonly rest: Type<unknown> | undefined;
  readonly keepArrays: boolean;
  /** It has no parameter but a `rest` of any type, so there is nothing to read. */
  readonly takesAsGiven: boolean;
  readonly isVersioned: boolean;
  readonly keywords: ReadonlyMap<string, Type<unknown>>;
  readonly requiredKeywords: readonly string[];
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly least: number;
  readonly most: number;
}

const layouts = new WeakMap<Signature, Layout>();

function layOut(signature: Signature): Layout {
  const positional = Object.entries(signature.positional ?? {});
  const keywords = Object.entries(signature.keywords ?? {});
  const layout = {
    positional,
    rest: signature.rest,
    keepArrays: signature.keepArrays === true,
    takesAsGiven: signature.rest === anything && positional.length + keywords.length === 0,
    isVersioned: isVersioned(signature),
    keywords: new Map(keywords),
    requiredKeywords: keywords.filter(([, type]) => !type.traits.optional).map(([name]) => name),
    defaults: {
      ...Object.fromEntries([...positional, ...keywords].map(([name, type]) => [name, type.traits.fallback])),
      ...(signature.rest && { rest: [] }),
    },
    least: positional.filter(([, type]) => !type.traits.optional).length + (signature.minRest ?? 0),
    most: signature.rest ? Infinity : positional.length,
  };
  layouts.set(signature, layout);
  return layout;
}

class ArgumentReading implements Reading {
  constructor(
    readonly notices: Invocation,
    private readonly key: string | number,
    private readonly flattened: boolean,
  ) {}

  /** Of a flattened positional argument, this is the position of the array that it was written in. */
  get argument(): string | number {
    if (typeof this.key === 'string' || !this.flattened) return this.key;
    let remaining = this.key;
    return this.notices.positional.findIndex((value) => (remaining -= isList(value) ? flatten(value).length : 1) < 0);
  }

  get label(): string {
    const what = typeof this.key === 'string' ? `keyword argument '${this.key}'` : `argument ${this.key + 1}`;
    return `${this.notices.name}() ${what}`;
  }
}

function readArgument(
  type: Type<unknown>,
  value: Value,
  call: Invocation,
  key: string | number,
  flattened: boolean,
): unknown {
  // The commonest types take a value as it is, and need nothing to word a message with.
  if (!type.isVersioned && (type.read === anything.read || (type.read === str.read && typeof value === 'string')))
    return value;
  const reading = new ArgumentReading(call, key, flattened);
  try {
    const result = type.read(value, reading);
    if (result === MISMATCH) throw new BuildError(`${reading.label} must be ${type.name}, not ${describeType(value)}`);
    if (type.isVersioned) noticeVersions(type.traits, reading.label, reading.notices, reading.argument);
    return result;
  } catch (error) {
    if (error instanceof BuildError) error.blame = { argument: reading.argument, ...error.blame };
    throw error;
  }
}

export function countError(name: string, { least, most }: Pick<Layout, 'least' | 'most'>, given: number): BuildError {
  const bound = given < least ? least : most;
  const qualifier = least === most ? '' : given < least ? 'at least ' : 'at most ';
  const expected = `${qualifier}${bound === 0 ? 'no' : bound} positional argument${bound === 1 ? '' : 's'}`;
  return new BuildError(`${name}() takes ${expected}, but got ${given}`);
}

/** Checks a call against its signature, and gives the arguments by name. */
export function bindArguments(signature: Signature, call: Invocation): object {
  const layout = layouts.get(signature) ?? layOut(signature);
  if (layout.isVersioned) noticeVersions(signature, `${call.name}()`, call);
  const values = layout.keepArrays ? call.positional : flatten(call.positional);
  if (values.length < layout.least || values.length > layout.most) throw countError(call.name, layout, values.length);

  if (layout.takesAsGiven && call.keywords.size === 0) return { rest: values };

  // In Node 20, a spread of many shapes gives each copy a shape of its own, which slows all that reads it.
  const args: Record<string, unknown> = Object.assign({}, layout.defaults);
  const rest: unknown[] = [];
  const flattened = values !== call.positional;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as Value;
    const parameter = index < layout.positional.length ? layout.positional[index] : undefined;
    if (parameter) args[parameter[0]] = readArgument(parameter[1], value, call, index, flattened);
    else if (layout.rest) rest.push(readArgument(layout.rest, value, call, index, flattened));
  }
  if (layout.rest) args['rest'] = rest;
  if (call.keywords.size === 0 && layout.requiredKeywords.length === 0) return args;

  for (const [name, value] of call.keywords) {
    const type = layout.keywords.get(name);
    if (!type) {
      const notes = didYouMean(name, layout.keywords.keys());
      throw new BuildError(`${call.name}() has no keyword argument '${name}'`, { argument: name, notes });
    }
    args[name] = readArgument(type, value, call, name, false);
  }
  for (const name of layout.requiredKeywords) {
    if (!call.keywords.has(name)) throw new BuildError(`${call.name}() needs the keyword argument '${name}'`);
  }
  return args;
}
