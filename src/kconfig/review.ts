import { createDiagnostic, type Diagnostic, type Note } from '../diagnostics/diagnostic.js';
import { nearestName } from '../diagnostics/suggest.js';
import { typographicCause } from '../diagnostics/typography.js';
import { valueFor, type Assignment } from './assignments.js';
import type { Configuration } from './configuration.js';
import { Explainer, type Reason } from './explain.js';
import { isLogical, letterOf, N, spanOf, type KconfigSymbol, type Place, type SymbolType } from './model.js';

/** Each suggestion is a search of all the names, and a stale file may have hundreds that are unknown. */
const MAX_SUGGESTIONS = 5;
const FORMS: Readonly<Record<SymbolType, string>> = {
  bool: 'y or n',
  tristate: 'y, m or n',
  string: 'text in double quotes',
  int: 'a decimal number with no leading zero',
  hex: 'a hexadecimal number',
};

function notesOf(reasons: readonly Reason[]): Note[] {
  return reasons.map(({ message, place }) => ({ message, span: place && spanOf(place) }));
}

function warning(message: string, place: Place, notes: readonly (Note | string)[]): Diagnostic {
  return createDiagnostic('warning', message, { span: spanOf(place), notes });
}

/** Warnings for the lines that name no symbol. */
export function unknownSymbols({ tree }: Configuration, lines: readonly Assignment[], prefix: string): Diagnostic[] {
  const unknown = lines.filter(({ name }) => !tree.symbols.get(name)?.type);
  const names = unknown.length === 0 ? [] : tree.order.filter(({ members }) => !members).map(({ name }) => name);
  return unknown.map((line, index) => {
    const nearest = index < MAX_SUGGESTIONS ? nearestName(line.name, names) : undefined;
    const notes = nearest === undefined ? [] : [`did you mean '${prefix}${nearest}'?`];
    return warning(`no Kconfig file defines ${prefix}${line.name}`, line, notes);
  });
}

/** A later fragment may pick another member of a choice, as it may give any symbol another value. */
function isOverruled(configuration: Configuration, { choice }: KconfigSymbol, line: Assignment): boolean {
  const wish = choice && configuration.wishes.get(choice);
  if (!choice || !wish) return false;
  return wish.assignment.file !== line.file && wish.value === configuration.of(choice).selection?.name;
}

function problemWith(
  configuration: Configuration,
  symbol: KconfigSymbol,
  type: SymbolType,
  line: Assignment,
  name: string,
): Diagnostic | undefined {
  const { text, visibility, isSaved } = configuration.of(symbol);
  const value = valueFor(type, line.text);
  const explainer = new Explainer(configuration);
  const actual = (): string => explainer.valueOf(symbol);
  if (value === undefined) {
    if (!line.text && (!isSaved || text === '')) return undefined;
    const cause = typographicCause(line.text ?? '');
    return warning(
      `${name} is of type ${type}, and takes ${FORMS[type]}; it is ${actual()}`,
      line,
      cause ? [cause] : [],
    );
  }
  if (configuration.wishes.get(symbol)?.assignment !== line) return undefined;
  if (value === text && (isSaved || isLogical(type) || symbol.variable !== undefined)) return undefined;
  if (value === 'y' && isOverruled(configuration, symbol, line)) return undefined;
  const notes = notesOf(explainer.obstaclesTo(symbol, value));
  const problem = !isLogical(type) && visibility !== N ? 'is out of range' : 'has no effect';
  return warning(`${name}=${line.text ?? 'n'} ${problem}; it is ${actual()}`, line, notes);
}

/** Warnings for the lines that do not give their symbols the values that they ask for. */
export function unmetWishes(configuration: Configuration, lines: readonly Assignment[], prefix: string): Diagnostic[] {
  return lines.flatMap((line) => {
    const symbol = configuration.tree.symbols.get(line.name);
    return (symbol?.type && problemWith(configuration, symbol, symbol.type, line, prefix + line.name)) ?? [];
  });
}

/** Warnings for the symbols that `select` forces beyond their dependencies. */
export function forcedSymbols(configuration: Configuration, prefix: string): Diagnostic[] {
  const explainer = new Explainer(configuration);
  const warnings: Diagnostic[] = [];
  for (const symbol of configuration.tree.order) {
    const { floor } = configuration.of(symbol);
    const entry = symbol.entries[0];
    if (floor === N || !entry || floor <= configuration.ceilingOf(symbol)) continue;
    const reasons = [...explainer.unmetDependencies(symbol, floor), ...explainer.raises(symbol, 'select')];
    const message = `${prefix}${symbol.name} is selected as ${letterOf(floor)}, though its dependencies are not met`;
    warnings.push(warning(message, entry, notesOf(reasons)));
  }
  return warnings;
}
