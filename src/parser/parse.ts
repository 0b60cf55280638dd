import { EOF, type IToken } from 'chevrotain';
import { BuildError, type Diagnostic, type Span } from '../diagnostics/diagnostic.js';
import { spanOfTokens, tokenize } from '../lexer/tokenize.js';
import type { Comment, Program } from './ast.js';
import { Grammar } from './grammar.js';
import { syntaxError } from './syntax-errors.js';
import { TreeBuilder } from './tree-builder.js';

export interface ParseResult {
  readonly ast: Program;
  /** In the order of the file. When `ast.complete` is false, the last is the error that stopped the parser. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Analysing the grammar takes longer than parsing most files, so it is done once. Nothing stays in it between parses. */
let grammar: Grammar | undefined;

function runGrammar(tokens: IToken[], tree: TreeBuilder): BuildError | undefined {
  grammar ??= new Grammar({ validate: false });
  const idleTree = grammar.tree;
  grammar.input = tokens;
  grammar.tree = tree;
  try {
    grammar.program();
    const [failure] = grammar.errors;
    if (!failure) return undefined;
    const found = failure.token;
    const previous = found.tokenType === EOF ? tokens.at(-1) : tokens[tokens.indexOf(found) - 1];
    return syntaxError({ expected: failure.message, found, previous }, tree);
  } catch (error) {
    if (error instanceof BuildError) return error;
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

/** Reads the text of a build file. `file` is only a name for the spans. */
export function parse(text: string, file: string): ParseResult {
  const source = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const { tokens, comments } = tokenize(source);
  const tree = new TreeBuilder(file);
  const failure = runGrammar(tokens, tree);
  // A value that seems to be missing on the line of the last error is only its echo.
  const diagnostics = tree.diagnostics
    .filter(({ severity, line }) => severity === 'warning' || line !== failure?.blame.span?.line)
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  return {
    ast: {
      kind: 'program',
      span: spanOfText(source, file),
      statements: tree.statements,
      comments: comments.map((token) => commentOf(token, file)),
      complete: !failure,
    },
    diagnostics: failure ? [...diagnostics, failure.toDiagnostic()] : diagnostics,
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
  const { ast, diagnostics } = parse(text, file);
  for (const diagnostic of diagnostics) if (diagnostic.severity === 'warning') warn?.(diagnostic);
  inspect?.(ast);
  const failure = ast.complete ? undefined : diagnostics.at(-1);
  if (!failure) return ast;
  const { message, notes, line = 1, column = 0, endLine = line, endColumn = column } = failure;
  throw new BuildError(message, { span: { file, line, column, endLine, endColumn }, notes });
}
