import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Span } from '../../src/diagnostics/diagnostic.js';
import { createLexer, MAX_TOKENS } from '../../src/lexer/tokenize.js';
import type { Statement } from '../../src/parser/ast.js';
import { Grammar } from '../../src/parser/grammar.js';
import { parse } from '../../src/parser/parse.js';
import { MAX_NESTING } from '../../src/parser/tree-builder.js';

function statementOf(text: string) {
  const { ast, diagnostics } = parse(text, 'meson.build');
  expect(diagnostics).toEqual([]);
  return ast.statements[0]!;
}

function grouped(node: Statement): string {
  if (node.kind === 'unary') return `(${node.operator} ${grouped(node.operand)})`;
  if (node.kind !== 'binary') return node.kind === 'identifier' ? node.name : node.kind;
  return `(${grouped(node.first)}${node.steps.map((step) => ` ${step.operator} ${grouped(step.operand)}`).join('')})`;
}

function textAt(text: string, { line, column, endLine, endColumn }: Span) {
  const lines = text.split('\n').slice(line - 1, endLine);
  return lines.join('\n').slice(column, endColumn - lines.at(-1)!.length || undefined);
}

it("passes Chevrotain's own checks, which start-up skips", () => {
  expect(() => createLexer({ validate: true })).not.toThrow();
  expect(() => new Grammar({ validate: true })).not.toThrow();
});

describe('the tree', () => {
  it.each([
    ['a or b and not c == d', '(a or (b and ((not c) == d)))'],
    ['a - b * c / d + -e', '(a - (b * c / d) + (- e))'],
    ['a + b not  in c and d', '(((a + b) not in c) and d)'],
    ['-a.b()[0] % c', '((- index) % c)'],
  ])('groups %s', (text, expected) => expect(grouped(statementOf(text))).toBe(expected));

  it('has exact spans', () => {
    const text = "if a\n  x = f('''1\n2''', k : [0x1F]).g()[2] # why\nendif";
    const found: Record<string, string> = {};
    JSON.stringify(statementOf(text), (_, node) => {
      if (node?.kind) found[node.kind] = textAt(text, node.span);
      return node;
    });
    expect(found).toEqual({
      if: text,
      assignment: "x = f('''1\n2''', k : [0x1F]).g()[2]",
      index: "f('''1\n2''', k : [0x1F]).g()[2]",
      method: "f('''1\n2''', k : [0x1F]).g()",
      call: "f('''1\n2''', k : [0x1F])",
      string: "'''1\n2'''",
      array: '[0x1F]',
      identifier: 'g',
      integer: '2',
    });
  });

  it('keeps comments, also after a backslash', () => {
    const text = "# one\nx = ['#', # two\n] + \\ # three\n[]";
    const { comments } = parse(text, 'meson.build').ast;
    expect(comments.map((comment) => comment.text)).toEqual(['# one', '# two', '# three']);
    expect(comments.map(({ span }) => textAt(text, span))).toEqual(['# one', '# two', '# three']);
  });

  it('reads a byte-order mark and CRLF like clean text', () => {
    expect(parse("\ufeffx = '''a\r\nb'''\r\n", 'f')).toEqual(parse("x = '''a\nb'''\n", 'f'));
  });

  it('takes testcase for a name, unless a clause follows', () => {
    expect(statementOf('testcase = endtestcase').kind).toBe('assignment');
    expect(statementOf("testcase expect_error('x')\nendtestcase").kind).toBe('testcase');
  });

  it.each([
    [String.raw`'\a\b\f\n\r\t\v\\\''`, "\x07\b\f\n\r\t\v\\'"],
    [String.raw`'\0\18\777\x4\q'`, '\0\x018\u01ff\\x4\\q'],
    [
      String.raw`'\N{snowman}\N{NBSP}\N{HANGUL SYLLABLE GAG}\N{CJK UNIFIED IDEOGRAPH-4E2D}\N{GRINNING FACE}'`,
      '☃\xa0각中😀',
    ],
    ['0x20000000000001', 9007199254740993n],
  ])('decodes %s', (text, value) => expect(statementOf(text)).toMatchObject({ value }));
});

describe('syntax errors', () => {
  it.each([
    ['x = "a"', '1:4 strings cannot be in double quotes'],
    ['x = ‘a’', '1:4 strings cannot be in typographic quotes'],
    ["x = 'a", '1:4 this string is never closed'],
    ["x = '''a\n'", '1:4 this string is never closed'],
    ['x =\u00a01', '1:3 a no-break space cannot stand here'],
    ['x =\u200b1', '1:3 the invisible character U+200B cannot stand here'],
    ['x = –1', '1:4 a typographic dash is not a minus sign'],
    ['f（1)', '1:1 full-width characters can stand only in a string or a comment'],
    ['x = 1 😀', "1:6 the character '😀' (U+1F600) can stand only in a string or a comment"],
    ['if a && b', "1:5 there is no '&&' operator"],
    ['x = f(1,\n  [2]\n', "1:5 this '(' is never closed"],
    ['x = 1\nforeach a : b\n  if a\n  endif\n', "2:0 this 'foreach' is never closed"],
    ['if a\nendforeach', "2:0 expected 'endif', but found 'endforeach'"],
    ['endif', "1:0 'endif' has nothing open to belong to"],
    ['f(1 2)', "1:4 expected ',' or ')', but found '2'"],
    ['x = (1, 2)', "1:6 expected ')', but found ','"],
    ['x[1, 2]', "1:3 expected ']', but found ','"],
    ['[1,,]', "1:3 expected a value or ']', but found ','"],
    ['if a\n  b c\nendif', "2:4 expected the end of the line, but found 'c'"],
    ['a < b < c', '1:6 comparisons cannot be chained'],
    ['a ? [b ? 1 : 2] : 3', '1:7 one ternary cannot stand inside another'],
    ['a[0] = 1', '1:0 only a variable can be assigned to'],
    ["{'a'}", "1:1 each entry of a dictionary is written 'key : value'"],
    ["'\\N{NO SUCH}'", "1:0 the escape '\\N{NO SUCH}' names no Unicode character"],
  ])('%j', (text, expected) => {
    const { ast, diagnostics } = parse(text, 'meson.build');
    expect(diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`)).toEqual([expected]);
    expect(ast.complete).toBe(false);
  });

  it('points back at a bracket that is still open', () => {
    const [error] = parse("f('a'\ng()\n", 'meson.build').diagnostics;
    expect(error).toMatchObject({ line: 2, notes: [{ span: { line: 1, column: 1 } }] });
  });

  it('reads past the mistakes that Meson finds only when it reaches them', () => {
    const { ast, diagnostics } = parse('x =\nf(a : 1, 2)\nf(a = 1)\n[a : 1]\ny = 1 +', 'meson.build');
    expect(diagnostics.map(({ severity, line }) => `${severity} ${line}`)).toEqual(
      [1, 2, 3, 4, 5].map((n) => `error ${n}`),
    );
    expect(ast.complete).toBe(true);
  });

  it('never throws, and leaves nothing behind for the next file', () => {
    const words = "if else endif foreach endforeach testcase a 1 'b' ' ( ) [ ] { } , : ? . = + not in \n \\ #".split(
      ' ',
    );
    const soup = fc.array(fc.constantFrom(...words), { maxLength: 12 });
    fc.assert(
      fc.property(soup, (tokens) => {
        const { ast, diagnostics } = parse(tokens.join(' '), 'meson.build');
        if (!ast.complete) expect(diagnostics).toContainEqual(expect.objectContaining({ severity: 'error' }));
        expect(JSON.stringify(diagnostics)).not.toContain('was not read');
        expect(statementOf('a ? 1 : 2').kind).toBe('ternary');
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe('size', () => {
  it('refuses a file of too many tokens, and takes a long one of few', () => {
    expect(parse(`\nx = [${'1,'.repeat(MAX_TOKENS)}]`, 'f').diagnostics).toMatchObject([
      { line: 2, message: 'the file has more than 1,000,000 tokens' },
    ]);
    expect(parse(`x = '${'1,'.repeat(MAX_TOKENS)}'`, 'f').diagnostics).toEqual([]);
  });

  it.each([
    ['brackets', (depth: number) => `${'f('.repeat(depth)}${')'.repeat(depth)}`, MAX_NESTING],
    ['blocks', (depth: number) => `${'if a\n'.repeat(depth)}${'endif\n'.repeat(depth)}`, MAX_NESTING],
    ['assignments', (depth: number) => `${'a = '.repeat(depth)}1`, MAX_NESTING],
  ])('refuses %s past the limit', (_, make, limit) => {
    expect(parse(make(limit), 'f').diagnostics).toEqual([]);
    expect(parse(make(20_000), 'f').diagnostics).toMatchObject([
      { message: expect.stringContaining(`more than ${limit}`) },
    ]);
  });

  it.each([
    ['operators', `a${' + b'.repeat(50_000)}`],
    ['branches', `if a\n${'elif b\n'.repeat(50_000)}endif`],
    ['calls', `a${'.b()[0]'.repeat(50_000)}`],
    ['arguments', `f(${Array.from({ length: 50_000 }, (_, index) => `k${index} : 1`).join(', ')})`],
  ])('reads 50,000 %s in a row', (_, text) => expect(parse(text, 'f').diagnostics).toEqual([]));
});
