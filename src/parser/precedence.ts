import { BuildError, joinSpans } from '../diagnostics/diagnostic.js';
import type { BinaryOperator, Expression, Step } from './ast.js';

const COMPARISON = 3;

const PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  or: 1,
  and: 2,
  '==': COMPARISON,
  '!=': COMPARISON,
  '<': COMPARISON,
  '<=': COMPARISON,
  '>': COMPARISON,
  '>=': COMPARISON,
  in: COMPARISON,
  'not in': COMPARISON,
  '+': 4,
  '-': 4,
  '*': 5,
  '/': 5,
  '%': 5,
};

/** Turns a flat run of operands and operators into a tree, with one level for each precedence in it. */
export function groupByPrecedence(first: Expression, steps: readonly Step[]): Expression {
  const last = steps.at(-1);
  if (!last) return first;
  if (steps.length === 1) return { kind: 'binary', span: joinSpans(first.span, last.operand.span), first, steps };
  const loosest = steps.reduce((least, { operator }) => Math.min(least, PRECEDENCE[operator]), Infinity);
  const leading: Step[] = [];
  const groups: { step: Step; tighter: Step[] }[] = [];
  for (const step of steps) {
    if (PRECEDENCE[step.operator] === loosest) groups.push({ step, tighter: [] });
    else (groups.at(-1)?.tighter ?? leading).push(step);
  }
  if (loosest === COMPARISON && groups[1]) {
    throw new BuildError('comparisons cannot be chained', {
      span: groups[1].step.span,
      notes: ["join two comparisons with 'and', or put one in parentheses"],
    });
  }
  return {
    kind: 'binary',
    span: joinSpans(first.span, last.operand.span),
    first: groupByPrecedence(first, leading),
    steps: groups.map(({ step, tighter }) =>
      tighter.length === 0 ? step : { ...step, operand: groupByPrecedence(step.operand, tighter) },
    ),
  };
}
