import type { Expression, KconfigSymbol } from './model.js';

export function both(left: Expression | undefined, right: Expression): Expression {
  return left ? { kind: '&&', left, right } : right;
}

export function forEachSymbol(expression: Expression | undefined, visit: (symbol: KconfigSymbol) => void): void {
  if (!expression) return;
  if (expression.kind === 'symbol') return visit(expression);
  if (expression.kind === 'not') return forEachSymbol(expression.operand, visit);
  forEachSymbol(expression.left, visit);
  forEachSymbol(expression.right, visit);
}

/** The parts that `&&` joins. */
export function termsOf(expression: Expression | undefined): Expression[] {
  if (!expression) return [];
  return expression.kind === '&&' ? [...termsOf(expression.left), ...termsOf(expression.right)] : [expression];
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** A symbol as an expression has it. */
export function spell(symbol: KconfigSymbol, quoteText = quote): string {
  if (symbol.members) return symbol.name === '' ? '<choice>' : `<choice ${symbol.name}>`;
  return symbol.isConstant && !symbol.type ? quoteText(symbol.name) : symbol.name;
}

export function printExpression(expression: Expression, name: (symbol: KconfigSymbol) => string = spell): string {
  const print = (part: Expression, bare: boolean): string =>
    bare ? printExpression(part, name) : `(${printExpression(part, name)})`;
  if (expression.kind === 'symbol') return name(expression);
  if (expression.kind === 'not') return `!${print(expression.operand, expression.operand.kind === 'symbol')}`;
  const { kind, left, right } = expression;
  return [left, right].map((side) => print(side, kind !== '&&' || side.kind !== '||')).join(` ${kind} `);
}
