import { joinSpans, type Span } from '../../diagnostics/diagnostic.js';
import type { Expression, FunctionCall, MethodCall } from '../../parser/ast.js';
import type { CallSite } from '../call.js';

function literalsOf(node: Expression, value: string): Span[] {
  if (node.kind === 'array') return node.items.flatMap((item) => literalsOf(item, value));
  if (node.kind === 'binary')
    return [node.first, ...node.steps.map((step) => step.operand)].flatMap((item) => literalsOf(item, value));
  return node.kind === 'string' && node.value === value ? [node.span] : [];
}

/** A call in a build file. */
export class WrittenCall implements CallSite {
  constructor(readonly node: FunctionCall | MethodCall) {}

  /** From the name of the function or method to its closing parenthesis. */
  get span(): Span {
    const { kind, callee, span } = this.node;
    return kind === 'call' ? span : joinSpans(callee.span, span);
  }

  argumentSpan(argument: string | number): Span | undefined {
    const { positional, keywords } = this.node;
    if (typeof argument === 'number') return positional[argument]?.span;
    return keywords.findLast(({ key }) => key.name === argument)?.key.span;
  }

  /** Gives none when the string is written twice, as it could be either. */
  literalSpan(value: string): Span | undefined {
    const { positional, keywords } = this.node;
    const found = [...positional, ...keywords.map((entry) => entry.value)].flatMap((node) => literalsOf(node, value));
    return found.length === 1 ? found[0] : undefined;
  }
}
