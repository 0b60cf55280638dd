import {
  BuildError,
  compilePythonRegex,
  dictFrom,
  dictOf,
  didYouMean,
  listOf,
  oneOf,
  findAll,
  str,
  type Dict,
  type Type,
} from '../../interpreter/module-api.js';

interface Pattern {
  readonly source: string;
  readonly regex: RegExp;
}

/** One item of a feature's `args` or `detect`. */
export interface Entry {
  readonly val: string;
  /** The earlier items that this one replaces. */
  readonly match?: Pattern;
  /** The parts of those that are carried over, behind `val`. */
  readonly mfilter?: Pattern;
  readonly mjoin: string;
}

type EntryText = string | Readonly<Partial<Record<keyof Entry, string>>>;

const KEYS = ['val', 'match', 'mfilter', 'mjoin'];

export function toEntry(text: EntryText): Entry {
  if (typeof text === 'string') return { val: text, mjoin: '' };
  const { val = '', match, mfilter, mjoin = '' } = text;
  const compile = (source: string | undefined): Pattern | undefined =>
    source ? { source, regex: compilePythonRegex(source) } : undefined;
  return { val, match: compile(match), mfilter: compile(mfilter), mjoin };
}

const entryDict: Type<EntryText> = dictOf(str).map((fields, { label }) => {
  const unknown = [...fields.keys()].find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    throw new BuildError(`${label} has the key '${unknown}', but may have only ${KEYS.join(', ')}`, {
      value: unknown,
      notes: didYouMean(unknown, KEYS),
    });
  }
  if (!fields.has('val')) throw new BuildError(`${label} has a dictionary without the key 'val'`);
  return Object.fromEntries(fields);
});

/** An empty string stands for no entry, so that `condition ? '-mflag' : ''` works. */
export const entries: Type<readonly Entry[]> = listOf(oneOf(str, entryDict)).map((items) =>
  items.filter((item) => item !== '').map(toEntry),
);

export function entryToDict({ val, match, mfilter, mjoin }: Entry): Dict {
  return dictFrom({ val, mjoin, match: match?.source ?? '', mfilter: mfilter?.source ?? '' });
}

/** What `mfilter` finds in an item: the groups of each match, or the whole match when the pattern has none. */
function carriedParts(item: string, mfilter: Pattern, mjoin: string): string[] {
  return findAll(mfilter.regex, item)
    .filter((found) => found !== '')
    .map((found) => (typeof found === 'string' ? found : found.filter(Boolean).join(mjoin)));
}

/** Applies entries in order, each replacing the earlier items that it matches. */
export function mergeEntries(list: readonly Entry[]): string[] {
  let items: string[] = [];
  for (const { val, match, mfilter, mjoin } of list) {
    const replaced = match ? items.filter((item) => item.search(match.regex) === 0) : [];
    const carried = mfilter ? replaced.flatMap((item) => carriedParts(item, mfilter, mjoin)) : [];
    if (replaced.length > 0) items = items.filter((item) => !replaced.includes(item));
    items.push(val + carried.join(mjoin));
  }
  return items;
}
