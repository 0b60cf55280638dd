import type { Expression, KconfigSymbol } from './model.js';

/** Joins terms in a balanced tree, so that no walk of a long chain recurses far. */
export function joined(kind: '&&' | '||', terms: readonly Expression[], start = 0, end = terms.length): Expression {
  if (end - start === 1) return terms[start] as Expression;
  const middle = Math.ceil((start + end) / 2);
  return { kind, left: joined(kind, terms, start, middle), right: joined(kind, terms, middle, end) };
}

function leftDepth(expression: Expression): number {
  return expression.kind === '&&' ? 1 + leftDepth(expression.left) : 0;
}

/** Adds a `depends on` line to those before it. Like a binary counter, it joins parts of one size, and so stays shallow. */
export function both(left: Expression | undefined, right: Expression): Expression {
  if (!left) return right;
  if (left.kind !== '&&' || leftDepth(left.right) > leftDepth(right)) return { kind: '&&', left, right };
  return both(left.left, { kind: '&&', left: left.right, right });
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
