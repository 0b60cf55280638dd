import { BuildError, joinSpans, type Span } from '../../diagnostics/diagnostic.js';
import type { Binary, Entry, Expression, If, Statement } from '../../parser/ast.js';

/** In the printed tree, each link of a chain of operators or method calls is a level. */
export const MAX_PRINTED_DEPTH = 1000;
const ARITHMETIC = new Set(['+', '-', '*', '/', '%']);

function node(type: string, { line, column, endLine, endColumn }: Span, fields: object = {}): object {
  return { node: type, lineno: line, colno: column, end_lineno: endLine, end_colno: endColumn, ...fields };
}

/** Of the statements or arguments in something, or of that thing when it has none. */
function spanOfAll(items: readonly { readonly span: Span }[], outer: Span): Span {
  return joinSpans(items[0]?.span ?? outer, items.at(-1)?.span ?? outer);
}

function describeArguments(positional: readonly Expression[], keywords: readonly Entry[], outer: Span): object {
  const span = spanOfAll([...positional, ...keywords.flatMap(({ key, value }) => [key, value])], outer);
  const kwargs = keywords.map(({ key, value }) => ({ key: describe(key), val: describe(value) }));
  return node('ArgumentNode', span, { positional: positional.map(describe), kwargs });
}

function describeBinary({ first, steps }: Binary): object {
  return steps.reduce((left, { operator, operand }) => {
    const span = joinSpans(first.span, operand.span);
    const sides = { left, right: describe(operand) };
    if (operator === 'and' || operator === 'or') return node(operator === 'or' ? 'OrNode' : 'AndNode', span, sides);
    if (ARITHMETIC.has(operator)) return node('ArithmeticNode', span, { ...sides, op: operator });
    return node('ComparisonNode', span, { ...sides, ctype: operator });
  }, describe(first));
}

function describeIf({ span, branches, otherwise }: If): object {
  const ifs = branches.map(({ condition, body }) =>
    node('IfNode', spanOfAll([condition, ...body], span), {
      condition: describe(condition),
      block: describeBlock(body, span),
    }),
  );
  return node('IfClauseNode', span, {
    ifs,
    else: otherwise ? describeBlock(otherwise, span) : node('EmptyNode', span),
  });
}

function describe(item: Statement): object {
  const { span } = item;
  switch (item.kind) {
    case 'identifier':
      return node('IdNode', span, { value: item.name });
    case 'string':
      return node('StringNode', span, { value: item.value });
    case 'integer':
      return node('NumberNode', span, { value: Number(item.value) });
    case 'boolean':
      return node('BooleanNode', span, { value: item.value });
    case 'array':
      return node('ArrayNode', span, { args: describeArguments(item.items, [], span) });
    case 'dict':
      return node('DictNode', span, { args: describeArguments([], item.entries, span) });
    case 'call':
    case 'method': {
      const call = { name: item.callee.name, args: describeArguments(item.positional, item.keywords, span) };
      if (item.kind === 'call') return node('FunctionNode', span, call);
      return node('MethodNode', span, { object: describe(item.receiver), ...call });
    }
    case 'index':
      return node('IndexNode', span, { object: describe(item.receiver), index: describe(item.index) });
    case 'parenthesized':
      return describe(item.inner);
    case 'unary':
      return node(item.operator === 'not' ? 'NotNode' : 'UMinusNode', span, { right: describe(item.operand) });
    case 'binary':
      return describeBinary(item);
    case 'ternary': {
      const branches = { true: describe(item.whenTrue), false: describe(item.whenFalse) };
      return node('TernaryNode', span, { condition: describe(item.condition), ...branches });
    }
    case 'assignment': {
      const type = item.operator === '=' ? 'AssignmentNode' : 'PlusAssignmentNode';
      return node(type, span, { var_name: item.target.name, value: describe(item.value) });
    }
    case 'if':
      return describeIf(item);
    case 'foreach': {
      const varnames = item.variables.map(({ name }) => name);
      const block = describeBlock(item.body, span);
      return node('ForeachClauseNode', span, { varnames, items: describe(item.items), block });
    }
    case 'testcase': {
      const block = describeBlock(item.body, span);
      return node('TestCaseClauseNode', span, { condition: describe(item.expectation), block });
    }
    case 'break':
      return node('BreakNode', span);
    case 'continue':
      return node('ContinueNode', span);
    case 'invalid':
      throw new BuildError(item.message, { span });
  }
}

function describeBlock(statements: readonly Statement[], outer: Span): object {
  return node('CodeBlockNode', spanOfAll(statements, outer), { lines: statements.map(describe) });
}

/** Neither `describe`, nor `JSON.stringify`, nor the readers of JSON in other tools could follow a deeper tree. */
function assertPrintable(statement: Statement): void {
  const parts: (readonly [part: object, depth: number])[] = [[statement, 0]];
  for (const [part, depth] of parts) {
    if (depth > MAX_PRINTED_DEPTH) {
      throw new BuildError(
        `the tree of this statement is more than ${MAX_PRINTED_DEPTH} deep, so it cannot be printed`,
        {
          span: statement.span,
        },
      );
    }
    const levels = 'steps' in part ? (part as Binary).steps.length : Number('kind' in part);
    for (const [key, child] of Object.entries(part) as [string, unknown][]) {
      if (key !== 'span' && typeof child === 'object' && child) parts.push([child, depth + levels]);
    }
  }
}

/** A file's statements in the form that `introspect --ast` prints. */
export function describeProgram(statements: readonly Statement[], outer: Span): object {
  statements.forEach(assertPrintable);
  return describeBlock(statements, outer);
}
