import { emptyValue, type Configuration } from './configuration.js';
import { quote } from './expression.js';
import { forEachEntry, isLogical, letterOf, M, N, Y, type Entry, type KconfigSymbol } from './model.js';

export const GENERATED_NOTICE = 'Automatically generated file; DO NOT EDIT.';

function lineFor(configuration: Configuration, symbol: KconfigSymbol, prefix: string): string {
  const { text } = configuration.of(symbol);
  if (text === 'n' && isLogical(symbol.type)) return `# ${prefix}${symbol.name} is not set\n`;
  return `${prefix}${symbol.name}=${symbol.type === 'string' ? quote(text) : text}\n`;
}

/** The options in the order of their first definitions. */
export function optionsOf({ tree }: Configuration): KconfigSymbol[] {
  const options: KconfigSymbol[] = [];
  forEachEntry(tree.root, (entry) => {
    const { symbol } = entry;
    if (symbol?.type && !symbol.members && symbol.entries[0] === entry) options.push(symbol);
  });
  return options;
}

/** The text of `.config`, as Linux writes it. */
export function renderConfig(configuration: Configuration, prefix: string): string {
  const { root } = configuration.tree;
  let text = `#\n# ${GENERATED_NOTICE}\n# ${root.prompt}\n#\n`;
  let gap = '';
  const write = (entry: Entry): void => {
    const { symbol } = entry;
    if (symbol?.entries[0] === entry && configuration.of(symbol).isSaved) {
      text += gap + lineFor(configuration, symbol, prefix);
      gap = '';
    }
    const hasHeading =
      (entry.kind === 'menu' || entry.kind === 'comment') &&
      configuration.dependencyOf(entry) !== N &&
      configuration.evaluate(entry.visibleIf, M) !== N;
    if (hasHeading) {
      text += `\n#\n# ${entry.prompt}\n#\n`;
      gap = '';
    }
    entry.children.forEach(write);
    if (hasHeading && entry.kind === 'menu') {
      text += `# end of ${entry.prompt}\n`;
      gap = '\n';
    }
  };
  root.children.forEach(write);
  return text;
}

function unaskedValue(configuration: Configuration, symbol: KconfigSymbol): string {
  if (!isLogical(symbol.type))
    return configuration.clamp(symbol, configuration.defaultText(symbol) || emptyValue(symbol));
  const level = Math.max(configuration.defaultLevel(symbol), configuration.of(symbol).floor);
  const fitted = level === M && symbol.choice && symbol.type === 'tristate' ? M : configuration.fit(symbol, level);
  return letterOf(Math.max(fitted, configuration.raisedTo(symbol, 'imply')));
}

function needsLine(configuration: Configuration, symbol: KconfigSymbol): boolean {
  const { isSaved, visibility, floor, text, level } = configuration.of(symbol);
  if (!isSaved || visibility <= floor || text === unaskedValue(configuration, symbol)) return false;
  const { choice } = symbol;
  if (!choice || choice.isOptional || symbol.type !== 'bool' || level !== Y) return true;
  return configuration.defaultMember(choice)?.member !== symbol;
}

/** Only the lines that the defaults do not give, as Linux's `savedefconfig` writes them. */
export function renderMinimalConfig(configuration: Configuration, prefix: string): string {
  return optionsOf(configuration)
    .filter((symbol) => needsLine(configuration, symbol))
    .map((symbol) => lineFor(configuration, symbol, prefix))
    .join('');
}
