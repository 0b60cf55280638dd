import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { compareText } from '../../values/code-points.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bigInt, bool, dictOf, objectOf, oneOf, str, type Type } from '../../values/types.js';
import { BuildObject, type Integer, type List } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';

export type Setting = string | boolean | Integer;

export interface ConfigurationEntry {
  readonly value: Setting;
  readonly description?: string | undefined;
}

export type Configuration = ReadonlyMap<string, ConfigurationEntry>;

const setting: Type<Setting> = oneOf(str, bigInt, bool);

export const configurationData: Type<ConfigurationData> = objectOf('cfg_data', () => ConfigurationData);

/** A dictionary of settings, as configuration data. */
export const configurationDict: Type<ConfigurationData> = dictOf(setting).map(
  (settings) => new ConfigurationData([...settings].map(([name, value]) => [name, { value }])),
);

const DESCRIBED = { description: str.optional().doc('A comment for the entry, in a header that has no template.') };
const LOOKUP = { positional: { name: str, fallback: setting.optional() }, returns: 'str | int | bool' } as const;

const SET = signature({
  doc: 'Sets an entry. In a header, `true` defines the name, `false` undefines it, and anything else is its value.',
  positional: { name: str, value: setting },
  keywords: DESCRIBED,
});
const SET10 = signature({
  doc: 'Sets an entry to 1 for `true`, or to 0 for `false`.',
  positional: { name: str, value: oneOf(bool, bigInt.deprecated('0.62.0', 'pass a bool, or use set()')) },
  keywords: DESCRIBED,
});
const SET_QUOTED = signature({
  doc: 'Sets an entry to the text in double quotes, with a backslash before each double quote in it.',
  positional: { name: str, value: str },
  keywords: DESCRIBED,
});
const GET = signature({
  ...LOOKUP,
  doc: 'The value of an entry. Without one it gives the fallback, or fails.',
  since: '0.38.0',
});
const GET_UNQUOTED = signature({
  ...LOOKUP,
  doc: 'Like `get()`, without the double quotes around the value.',
  since: '0.44.0',
});
const HAS = signature({ doc: 'Whether there is an entry of this name.', positional: { name: str }, returns: 'bool' });
const KEYS = signature({ doc: 'The names of the entries, sorted.', returns: 'array[str]', since: '0.57.0' });
const MERGE_FROM = signature({
  doc: "Takes over all of another's entries.",
  positional: { other: configurationData },
  since: '0.42.0',
});

/** What `configuration_data()` gives. */
export class ConfigurationData extends BuildObject {
  readonly typeName = 'cfg_data';
  private readonly table: Map<string, ConfigurationEntry>;
  private used = false;

  constructor(entries: Iterable<readonly [string, ConfigurationEntry]> = []) {
    super();
    this.table = new Map(entries);
  }

  get entries(): Configuration {
    return this.table;
  }

  /** What an assignment stores. */
  copy(): ConfigurationData {
    const copy = new ConfigurationData(this.table);
    copy.used = this.used;
    return copy;
  }

  /** Gives the entries for writing a file, and refuses changes from now on. */
  use(): Configuration {
    this.used = true;
    return this.table;
  }

  @typedKwargs(SET)
  set(_call: BuiltinCall, { name, value, description }: Args<typeof SET>): void {
    if (this.used) {
      throw new BuildError('this configuration data has been used by configure_file(), and can no longer be changed', {
        notes: ['set the entry earlier, or merge_from() this data into a new one'],
      });
    }
    this.table.set(name, { value, description });
  }

  @typedKwargs(SET10)
  set10(call: BuiltinCall, args: Args<typeof SET10>): void {
    if (typeof args.value !== 'boolean' && args.value < 0)
      call.warn('set10() takes a negative number for true', { argument: 1 });
    this.set(call, { ...args, value: typeof args.value === 'boolean' ? Number(args.value) : args.value });
  }

  @typedKwargs(SET_QUOTED)
  setQuoted(call: BuiltinCall, args: Args<typeof SET_QUOTED>): void {
    this.set(call, { ...args, value: `"${args.value.replaceAll('"', '\\"')}"` });
  }

  @typedKwargs(GET)
  get(_call: BuiltinCall, { name, fallback }: Args<typeof GET>): Setting {
    const value = this.table.get(name)?.value ?? fallback;
    if (value !== undefined) return value;
    const notes = didYouMean(name, this.table.keys());
    throw new BuildError(`the configuration data has no entry '${name}'`, { argument: 0, notes });
  }

  @typedKwargs(GET_UNQUOTED)
  getUnquoted(call: BuiltinCall, args: Args<typeof GET_UNQUOTED>): Setting {
    const value = this.get(call, args);
    return typeof value === 'string' && value.startsWith('"') && value.endsWith('"') ? value.slice(1, -1) : value;
  }

  @typedKwargs(HAS)
  has(_call: BuiltinCall, { name }: Args<typeof HAS>): boolean {
    return this.table.has(name);
  }

  @typedKwargs(KEYS)
  keys(): List {
    return [...this.table.keys()].sort(compareText);
  }

  @typedKwargs(MERGE_FROM)
  mergeFrom(_call: BuiltinCall, { other }: Args<typeof MERGE_FROM>): void {
    for (const [name, entry] of other.table) this.table.set(name, entry);
  }
}
