import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Option, OptionValue } from '../graph/project.js';
import { splitWords } from '../host/shell-words.js';

/** All of the option (`true`), some values (a list), values with their successors (a map), or its successor's name. */
export type Deprecation = boolean | string | readonly string[] | Readonly<Record<string, string>>;

export interface OptionDefinition {
  /** The plain name: `c_std`. */
  readonly name: string;
  readonly section: Option['section'];
  readonly type: Option['type'];
  readonly description: string;
  readonly default: OptionValue;
  readonly choices?: readonly string[];
  readonly min?: number;
  readonly max?: number;
  /** The build machine of a cross build has a value of its own. Every compiler option has. */
  readonly perMachine?: boolean;
  /** An array whose text is split as a shell would, not at commas. */
  readonly shellWords?: boolean;
  /** A combo that takes several values, best first, and settles on the first that is among its choices. */
  readonly preferenceList?: boolean;
  /** In a subproject, it takes the value of the main project's option of the same name and type. */
  readonly yields?: boolean;
  readonly deprecated?: Deprecation;
  readonly span?: Span;
}

export const FEATURE_STATES = ['enabled', 'disabled', 'auto'] as const;
export type FeatureState = (typeof FEATURE_STATES)[number];

const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ARRAY_LITERAL = new RegExp(String.raw`^\[\s*(?:(?:${QUOTED})\s*(?:,\s*|(?=\])))*\]\s*$`);
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', '\\': '\\', "'": "'", '"': '"' };

/** A value as a person would write it after `-Dname=`. */
export function optionText(value: OptionValue): string {
  return typeof value === 'object' ? value.join(',') : String(value);
}

function quoted(value: OptionValue): string {
  if (typeof value === 'object') return `[${value.map(quoted).join(', ')}]`;
  return typeof value === 'string' ? `'${value}'` : String(value);
}

export function badValue(name: string, expected: string, value: OptionValue, notes: string[] = []): BuildError {
  return new BuildError(`the option '${name}' must be ${expected}, not ${quoted(value)}`, { notes });
}

function checkChoice(name: string, choices: readonly string[], value: OptionValue, lead = 'one of'): string {
  if (typeof value === 'string' && choices.includes(value)) return value;
  throw badValue(name, `${lead} ${choices.map(quoted).join(', ')}`, value, didYouMean(optionText(value), choices));
}

/** Reads `a,b` or `['a', 'b']`. */
export function readArray(name: string, value: OptionValue, shellWords = false): readonly string[] {
  if (typeof value === 'object') return value;
  if (typeof value !== 'string') throw badValue(name, 'an array of strings', value);
  if (value.startsWith('[')) {
    if (!ARRAY_LITERAL.test(value)) throw badValue(name, "an array of strings, such as a,b or ['a', 'b']", value);
    const items = value.match(new RegExp(QUOTED, 'g')) ?? [];
    return items.map((item) =>
      item.slice(1, -1).replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole),
    );
  }
  if (shellWords) return splitWords(value);
  return value === '' ? [] : value.split(',').map((item) => item.trim());
}

function readInteger({ name, min, max }: OptionDefinition, value: OptionValue): number {
  const written = typeof value === 'string' && /^\s*[-+]?\d+(_\d+)*\s*$/.test(value);
  const number = written ? Number(value.replaceAll('_', '')) : value;
  if (typeof number !== 'number') throw badValue(name, 'an integer', value);
  if (!Number.isSafeInteger(number)) throw badValue(name, 'an integer of at most 53 bits', value);
  if (number >= (min ?? number) && number <= (max ?? number)) return number;
  const range = max === undefined ? `at least ${min}` : min === undefined ? `at most ${max}` : `from ${min} to ${max}`;
  throw badValue(name, range, number);
}

/** Checks a value, or its text, against an option, and gives it in the option's type. */
export function readOptionValue(definition: OptionDefinition, value: OptionValue): OptionValue {
  const { name, choices = [] } = definition;
  switch (definition.type) {
    case 'string':
      if (typeof value !== 'string') throw badValue(name, 'a string', value);
      return value;
    case 'boolean': {
      const text = typeof value === 'object' ? '' : String(value).toLowerCase();
      if (text !== 'true' && text !== 'false') throw badValue(name, 'true or false', value);
      return text === 'true';
    }
    case 'integer':
      return readInteger(definition, value);
    case 'combo': {
      const wishes = definition.preferenceList ? readArray(name, value) : [];
      return checkChoice(name, choices, wishes.find((wish) => choices.includes(wish)) ?? value);
    }
    case 'feature':
      return checkChoice(name, FEATURE_STATES, value);
    case 'array': {
      const items = readArray(name, value, definition.shellWords);
      return choices.length === 0 ? items : items.map((item) => checkChoice(name, choices, item, 'made of'));
    }
  }
}
