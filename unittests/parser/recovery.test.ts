import { expect, it } from 'vitest';
import type { Statement } from '../../src/parser/ast.js';
import { parse, parseOrThrow } from '../../src/parser/parse.js';

function outline(statements: readonly Statement[]): string {
  return statements
    .map((node): string => {
      if (node.kind === 'assignment') return `${node.target.name}=${outline([node.value])}`;
      if (node.kind === 'foreach') return `foreach ${node.variables.map(({ name }) => name)}{${outline(node.body)}}`;
      if (node.kind !== 'if') return node.kind === 'call' ? `${node.callee.name}()` : node.kind;
      const blocks = [...node.branches.map(({ body }) => body), ...(node.otherwise ? [node.otherwise] : [])];
      return `if${blocks.map((block) => `{${outline(block)}}`).join('')}`;
    })
    .join(' ');
}

it.each([
  ['several statements', 'a = 1 2\nf()\nb = )\ng(,)\nh()', [1, 3, 4], 'a=invalid f() b=invalid invalid h()'],
  ['an open bracket', "x = f('a',\n  'b'\ny = 1\nz = 1 1\ng()", [3, 4], 'x=invalid y=integer z=invalid g()'],
  ['an open bracket before calls', 'f(a,\ng()\n', [1], 'invalid g()'],
  ['an open bracket in a header', 'if f(a\n  x = 1\n  g()\nendif\nh()', [2], 'if{x=integer g()} h()'],
  ['an open bracket in a block', 'if a\n  f([1)\nendif\ng()', [2], 'if{invalid} g()'],
  ['an early bracket', "f('a'),\n  k : 1,\n)\ng()", [1], 'invalid g()'],
  ['missing commas', "f('a'\n  'b',\n  k : 1\n  l : 2)\ng()", [2, 4], 'f() g()'],
  ['a missing quote', "x = f('a,\n  'b')\ny = 'c'\ng('d')", [2], 'x=invalid y=string g()'],
  ['a stray quote', "if a\n  f(b c')\nendif\ng('d')", [2], 'if{invalid} g()'],
  ['an open bracket before a block', 'if f(a\n  g()\nendif\nh()', [2], 'if{} h()'],
  ['joined lines', 'f() if a\n  g()\nendif', [1], 'f() if{g()}'],
  ["Python's ternary", 'x = a if b else c\nf()', [1], 'x=invalid f()'],
  ['foreign quotes', 'f("it\'s #",\n  ‘b’,\n  “c”)\ng()', [1, 2, 3], 'f() g()'],
  ['foreign operators', 'if !a && b\n  f();\nelif c ||\n  d\nendif', [1, 2, 3], 'if{invalid}{identifier}'],
  ['no-break spaces', '\u00a0\u00a0f()\nx\u00a0= 1', [1, 2], 'f() x=integer'],
  ['else if', 'if a\nelse if b\n  f()\nendif\ng()', [2], 'if{}{f()} g()'],
  ['else if with two ends', 'if a\nelse if b\n  f()\nendif\nendif', [2], 'if{}{if{f()}}'],
  ['colons', 'if a:\n  f()\nelse:\n  g()\nendif', [1, 3], 'if{f()}{g()}'],
  ['misspelt keywords', 'for a in b\n  if a\n  elseif b\n  endif\nendforeach', [1, 3], 'foreach a{if{}{}}'],
  ['a missing end', 'foreach a, b : c\n  if a\nendforeach\nf()', [3], 'foreach a,b{if{}} f()'],
  ['the wrong end', 'if a\n  f()\nendforeach\ng()', [3], 'if{f()} g()'],
  ['a spare end', 'if a\nendforeach\nendif\nendif\nf()', [2, 4], 'if{} f()'],
  ['a missing if', 'else\n  f()\nendif', [1], 'if{f()}'],
  ['a second else', 'if a\nelse\nelse\n  f()\nendif', [3], 'if{}{f()}'],
  ['the end of the file', 'if a\n  foreach b : c\n    f()', [1, 2], 'if{foreach b{f()}}'],
  ['faults of whole constructs', "a < b < c\nx[0] = 1\ny = {'a'}\nf()", [1, 2, 3], 'invalid invalid y=invalid f()'],
])('recovers from %s', (_, text, lines, tree) => {
  const { ast, diagnostics } = parse(text, 'meson.build');
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  expect({ lines: errors.map(({ line }) => line), tree: outline(ast.statements) }).toEqual({ lines, tree });
  expect(ast.complete).toBe(false);
  expect(errors.map(({ message }) => message)).toContain(firstError(text));
});

function firstError(text: string) {
  try {
    return parseOrThrow(text, 'meson.build');
  } catch (error) {
    return (error as Error).message;
  }
}

it('says so when it gives up on a file that is all errors', () => {
  const { diagnostics } = parse('$\n'.repeat(50_000), 'meson.build');
  expect(diagnostics.length).toBeGreaterThan(10);
  expect(diagnostics.at(-1)?.notes).toEqual([{ message: 'the rest of the file was not read' }]);
});
