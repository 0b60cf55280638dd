import { BuildError } from '../diagnostics/diagnostic.js';
import { valueFor, type Assignment } from './assignments.js';
import type { Configuration } from './configuration.js';
import { isLogical, spanOf, type SymbolType } from './model.js';
import { leadingNumber } from './numbers.js';
import { optionsOf } from './write.js';

/** The final value of one option. */
export type Setting = { readonly name: string } & (
  | { readonly type: 'bool' | 'tristate' | 'string'; readonly text: string }
  | { readonly type: 'int' | 'hex'; readonly text: string; readonly number: bigint }
  /** A string or a number whose dependencies are not met, or which has no default. */
  | { readonly type: 'none' }
);

function setting(name: string, type: SymbolType, text: string): Setting {
  if (type !== 'int' && type !== 'hex') return { name, type, text };
  if (text === '') return { name, type: 'none' };
  return {
    name,
    type,
    text: type === 'hex' && !/^0x/i.test(text) ? `0x${text}` : text,
    number: leadingNumber(text, type),
  };
}

/** Every option of the tree, named with the prefix. */
export function settingsOf(configuration: Configuration, prefix: string): Setting[] {
  return optionsOf(configuration).map((symbol) => {
    const { text, isSaved } = configuration.of(symbol);
    const name = prefix + symbol.name;
    const hasValue =
      isSaved ||
      isLogical(symbol.type) ||
      (symbol.variable !== undefined && configuration.defaultText(symbol) !== undefined);
    return hasValue && symbol.type ? setting(name, symbol.type, text) : { name, type: 'none' };
  });
}

function typeShownBy(text: string): SymbolType {
  if (/^[ny]$/.test(text)) return 'bool';
  if (text === 'm') return 'tristate';
  if (text.startsWith('"')) return 'string';
  return valueFor('int', text) === undefined ? 'hex' : 'int';
}

/** The options of a finished `.config`, whose types show only in how their values are written. */
export function settingsFrom(assignments: readonly Assignment[], prefix: string): Setting[] {
  return assignments.map((assignment) => {
    const { text = 'n' } = assignment;
    const name = prefix + assignment.name;
    const type = typeShownBy(text);
    const value = text === '' ? '' : valueFor(type, text);
    if (value !== undefined) return setting(name, type, value);
    throw new BuildError(`the value of ${name} is not y, m, n, a number or text in double quotes`, {
      span: spanOf(assignment),
    });
  });
}
