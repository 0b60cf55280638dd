import { printExpression, quote, spell } from './expression.js';
import type { Entry, Expression, KconfigSymbol, KconfigTree, Property } from './model.js';

/** A front end that knows macros must not expand the text again. */
function literal(text: string): string {
  return quote(text).replaceAll('$(', '\\$(');
}

function operand(symbol: KconfigSymbol): string {
  return /^[\w-]+$/.test(symbol.name) ? spell(symbol, literal) : literal(symbol.name);
}

function clause(words: string, expression: Expression | undefined): string {
  return expression ? `${words} ${printExpression(expression, operand)}` : '';
}

function propertyLine({ kind, value, upperBound, condition }: Property): string {
  return clause(kind, value) + (upperBound ? ` ${operand(upperBound)}` : '') + clause(' if', condition);
}

function helpLines({ help, file, line }: Entry): string[] {
  const lines = help
    .replaceAll('\t', ' '.repeat(8))
    .replace(/^\s*\n/, '')
    .trimEnd()
    .split('\n');
  const indent = new RegExp(`^ {0,${lines[0]?.search(/\S|$/)}}`);
  const text = [
    ...(help === '' ? [] : [...lines, '']).map((one) => one.replace(indent, '')),
    `Written at ${file}:${line}`,
  ];
  return ['help', ...text.map((one) => `  ${one}`)];
}

function linesOf(entry: Entry, tree: KconfigTree): string[] {
  const { kind, symbol, prompt } = entry;
  const children = entry.children.flatMap((child) => linesOf(child, tree));
  if (kind === 'if') return [clause('if', entry.dependsOn), ...children, 'endif'];
  const attributes = [
    symbol?.type,
    symbol && prompt !== undefined && `prompt ${literal(prompt)}${clause(' if', entry.promptCondition)}`,
    clause('depends on', entry.dependsOn),
    clause('visible if', entry.visibleIf),
    ...entry.properties.map(propertyLine),
    symbol?.isOptional && 'optional',
    symbol && symbol === tree.modules && symbol.entries[0] === entry && 'option modules',
    ...(symbol ? helpLines(entry) : []),
  ].flatMap((line) => (line ? `\t${line}`.trimEnd() : []));
  const head = `${kind} ${symbol ? symbol.name : literal(prompt ?? '')}`.trimEnd();
  return [head, ...attributes, '', ...children, ...(kind === 'menu' || kind === 'choice' ? [`end${kind}`] : [])];
}

/** The tree as one file with no macro and no `source`, in the older syntax that every front end reads. */
export function flattenTree(tree: KconfigTree): string {
  const entries = tree.root.children.flatMap((entry) => linesOf(entry, tree));
  return [`mainmenu ${literal(tree.root.prompt ?? '')}`, ...entries, ''].join('\n');
}
