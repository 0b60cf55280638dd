import { createDiagnostic, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { spell } from '../expression.js';
import { isLogical, spanOf, type KconfigSymbol, type Place, type Property } from '../model.js';
import { isNumberText } from '../numbers.js';

function isNumberFor(type: 'int' | 'hex', value: KconfigSymbol): boolean {
  return value.type ? value.type === 'int' || value.type === 'hex' : isNumberText(value.name, type);
}

function problemWith(symbol: KconfigSymbol, { kind, value, upperBound }: Property): string | undefined {
  const { type, name } = symbol;
  if (kind === 'select' || kind === 'imply') {
    const other = [symbol, value].find((side) => side.kind === 'symbol' && side.type && !isLogical(side.type));
    return other?.kind === 'symbol'
      ? `'${kind}' is for bool and tristate, but ${other.name} is ${other.type}`
      : undefined;
  }
  if (symbol.members) {
    return value.kind === 'symbol' && value.entries.length > 0 && value.choice !== symbol
      ? `the default ${value.name} is not a member of this choice`
      : undefined;
  }
  const isNumber = type === 'int' || type === 'hex';
  if (kind === 'range' && !isNumber) return `'range' is for int and hex, but ${name} is ${type}`;
  if (isLogical(type)) return undefined;
  if (value.kind !== 'symbol') return `the default of the ${type} ${name} must be one value, not an expression`;
  const wrong = isNumber ? [value, upperBound].find((part) => part && !isNumberFor(type, part)) : undefined;
  return wrong && `the ${kind} of ${name} has ${spell(wrong)}, which is no ${type} value`;
}

/** Warns of definitions that parse, but cannot mean what they say. */
export function lintDefinitions(symbols: readonly KconfigSymbol[], warn: (warning: Diagnostic) => void): void {
  const report = (place: Place, message: string): void =>
    warn(createDiagnostic('warning', message, { span: spanOf(place) }));
  for (const symbol of symbols) {
    for (const entry of symbol.entries) {
      if (!symbol.type) {
        if (!symbol.members) report(entry, `${symbol.name} has no type, so it has no value`);
        break;
      }
      for (const property of entry.properties) {
        const problem = problemWith(symbol, property);
        if (problem !== undefined) report(property, problem);
      }
    }
  }
}
