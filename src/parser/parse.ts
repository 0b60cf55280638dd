import { EOF, type IToken } from 'chevrotain';
import { BuildError, type Diagnostic, type Span } from '../diagnostics/diagnostic.js';
import { applyContext, spanOfTokens, tokenize } from '../lexer/tokenize.js';
import type { Comment, Program } from './ast.js';
import { Grammar } from './grammar.js';
import { repair, type Failure } from './recovery.js';
import { syntaxError } from './syntax-errors.js';
import { TreeBuilder } from './tree-builder.js';

export interface ParseResult {
  readonly ast: Program;
  /** The errors and warnings, in the order of the file. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Each repair reads the file again, so the repairs of a file may read this many tokens in all. */
const MAX_TOKENS_REREAD = 2_000_000;

/** Analysing the grammar takes longer than parsing most files, so it is done once. Nothing stays in it between parses. */
let grammar: Grammar | undefined;

function runGrammar(rawTokens: readonly IToken[], tree: TreeBuilder): Failure | undefined {
  grammar ??= new Grammar({ validate: false });
  const idleTree = grammar.tree;
  const tokens = applyContext(rawTokens);
  grammar.input = tokens;
  grammar.tree = tree;
  try {
    grammar.program();
    const [failure] = grammar.errors;
    if (!failure) return undefined;
    const found = failure.token;
    const previous = found.tokenType === EOF ? tokens.at(-1) : tokens[tokens.indexOf(found) - 1];
    return { error: syntaxError({ expected: failure.message, found, previous }, tree), found, openers: tree.openers };
  } catch (error) {
    if (error instanceof BuildError) return { error, openers: tree.openers };
    throw error;
  } finally {
    grammar.input = [];
    grammar.tree = idleTree;
  }
}

function commentOf(token: IToken, file: string): Comment {
  const start = token.image.indexOf('#');
  const text = token.image.slice(start).replace('\n', '');
  const { line, column } = spanOfTokens(file, token);
  return { span: { file, line, column: column + start, endLine: line, endColumn: column + start + text.length }, text };
}

function spanOfText(text: string, file: string): Span {
  let endLine = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) endLine++;
  return { file, line: 1, column: 0, endLine, endColumn: text.length - text.lastIndexOf('\n') - 1 };
}

/** Reads a file as far as its first syntax error. */
function read(text: string, file: string): ParseResult & { source: string; tokens: IToken[]; failure?: Failure } {
  const source = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const { tokens, comments } = tokenize(source);
  const tree = new TreeBuilder(file);
  const failure = runGrammar(tokens, tree);
  const ast: Program = {
    kind: 'program',
    span: spanOfText(source, file),
    statements: tree.statements,
    comments: comments.map((token) => commentOf(token, file)),
    complete: !failure,
  };
  return { ast, diagnostics: tree.diagnostics, source, tokens, failure };
}

function inFileOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

/** Reads the text of a build file, past any syntax errors. `file` is only a name for the spans. */
export function parse(text: string, file: string): ParseResult {
  const first = read(text, file);
  let { tokens, failure } = first;
  let { statements } = first.ast;
  let slight = first.diagnostics;
  // A second error on a line is most often the echo of the first, so each line keeps one.
  const errors = new Map<number | undefined, Diagnostic>();
  const warnings = new Map<string, Diagnostic>();
  for (let reread = 0; ; reread += Math.max(tokens.length, 1000)) {
    for (const each of slight) if (each.severity === 'warning') warnings.set(`${each.line}:${each.column}`, each);
    if (!failure) break;
    const error = failure.error.toDiagnostic();
    const repaired = reread < MAX_TOKENS_REREAD ? repair(tokens, failure, first.source) : undefined;
    const notes = repaired ? error.notes : [...error.notes, { message: 'the rest of the file was not read' }];
    if (!repaired || !errors.has(error.line)) errors.set(error.line, { ...(errors.get(error.line) ?? error), notes });
    if (!repaired) break;
    const tree = new TreeBuilder(file);
    tokens = repaired;
    failure = runGrammar(tokens, tree);
    ({ statements, diagnostics: slight } = tree);
  }
  const others = slight.filter(({ severity, line }) => severity === 'error' && !errors.has(line));
  return {
    ast: { ...first.ast, statements },
    diagnostics: inFileOrder([...warnings.values(), ...others, ...errors.values()]),
  };
}

/**
 * Parses a file that is to be evaluated. It throws the error that stops the parser, and passes on the warnings.
 * `inspect` first sees the tree, even a partial one, and may throw a better error.
 */
export function parseOrThrow(
  text: string,
  file: string,
  warn?: (warning: Diagnostic) => void,
  inspect?: (ast: Program) => void,
): Program {
  const { ast, diagnostics, failure } = read(text, file);
  for (const diagnostic of inFileOrder(diagnostics)) if (diagnostic.severity === 'warning') warn?.(diagnostic);
  inspect?.(ast);
  if (failure) throw failure.error;
  return ast;
}
