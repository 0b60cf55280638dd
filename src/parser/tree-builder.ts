import type { IToken } from 'chevrotain';
import { BuildError, createDiagnostic, joinSpans, type Diagnostic, type Span } from '../diagnostics/diagnostic.js';
import { decodeEscapes } from '../lexer/escapes.js';
import { spanOfTokens } from '../lexer/tokenize.js';
import * as t from '../lexer/tokens.js';
import type * as ast from './ast.js';

/** How deep brackets and blocks may nest. */
export const MAX_NESTING = 128;

/** One member of a list between brackets: `first`, or `first : second`. */
export interface Member {
  readonly first: ast.Expression;
  readonly second: ast.Expression | undefined;
}

/** Makes the nodes of one file for the grammar, and holds the rules that a grammar states badly. */
export class TreeBuilder {
  readonly diagnostics: Diagnostic[] = [];
  /** The file's own statements, as far as they have been read. */
  readonly statements: ast.Statement[] = [];
  /** The brackets and blocks that are not yet closed, outermost first. */
  readonly openers: IToken[] = [];
  private inTernary = false;

  constructor(readonly file: string) {}

  span(first: IToken, last?: IToken): Span {
    return spanOfTokens(this.file, first, last);
  }

  open(opener: IToken): void {
    if (this.openers.push(opener) > MAX_NESTING) {
      throw new BuildError(`brackets and blocks nest more than ${MAX_NESTING} deep`, { span: this.span(opener) });
    }
  }

  /** Gives the span from the innermost opener to its closer. */
  close(closer: IToken): Span {
    return this.span(this.openers.pop() ?? closer, closer);
  }

  identifier(token: IToken): ast.Identifier {
    return { kind: 'identifier', span: this.span(token), name: token.image };
  }

  /** The node of a name or a `Literal`. */
  leaf(token: IToken): ast.Expression {
    switch (token.tokenType) {
      case t.StringLiteral:
        return this.string(token);
      case t.Identifier:
        return this.identifier(token);
      case t.IntegerLiteral:
        return this.integer(token);
      case t.Broken:
        return { kind: 'invalid', span: this.span(token), message: token.image };
      default:
        return { kind: 'boolean', span: this.span(token), value: token.image === 'true' };
    }
  }

  private integer(token: IToken): ast.IntegerLiteral {
    const small = Number(token.image);
    return {
      kind: 'integer',
      span: this.span(token),
      value: Number.isSafeInteger(small) ? small : BigInt(token.image),
    };
  }

  private string(token: IToken): ast.StringLiteral {
    const span = this.span(token);
    const format = token.image.startsWith('f');
    const quoted = format ? token.image.slice(1) : token.image;
    if (quoted.startsWith("'''")) return { kind: 'string', span, value: quoted.slice(3, -3), format, multiline: true };
    if (span.endLine > span.line) {
      const notes = ["close it on this line, or use three quotes: '''text'''"];
      this.diagnostics.push(createDiagnostic('warning', 'this string runs over a line end', { span, notes }));
    }
    try {
      return { kind: 'string', span, value: decodeEscapes(quoted.slice(1, -1)), format, multiline: false };
    } catch (error) {
      throw error instanceof BuildError ? error.locate(span) : error;
    }
  }

  missingOperand(operator: IToken): ast.Invalid {
    return this.invalid(this.span(operator), `a value must follow '${operator.image}'`);
  }

  assignment(target: ast.Expression, operator: IToken, value: ast.Expression): ast.Assignment {
    if (target.kind !== 'identifier') {
      const notes = target.kind === 'index' ? ["values cannot be changed; make a new one with '+='"] : [];
      throw new BuildError('only a variable can be assigned to', { span: target.span, notes });
    }
    const span = joinSpans(target.span, value.span);
    return { kind: 'assignment', span, target, operator: operator.image === '=' ? '=' : '+=', value };
  }

  startTernary(question: IToken): void {
    if (this.inTernary) {
      const notes = ["use 'if', or give the inner one to a variable first"];
      throw new BuildError('one ternary cannot stand inside another', { span: this.span(question), notes });
    }
    this.inTernary = true;
  }

  ternary(condition: ast.Expression, whenTrue: ast.Expression, whenFalse: ast.Expression): ast.Ternary {
    this.inTernary = false;
    return { kind: 'ternary', span: joinSpans(condition.span, whenFalse.span), condition, whenTrue, whenFalse };
  }

  array(span: Span, members: readonly Member[]): ast.ArrayLiteral {
    const items = members.map(({ first, second }) =>
      second ? this.invalid(first.span, "an array has no keys; a dictionary is written with '{' and '}'") : first,
    );
    return { kind: 'array', span, items };
  }

  dict(span: Span, members: readonly Member[]): ast.DictLiteral {
    const entries = members.map(({ first, second }) => {
      if (second) return { key: first, value: second };
      throw new BuildError("each entry of a dictionary is written 'key : value'", { span: first.span });
    });
    return { kind: 'dict', span, entries };
  }

  arguments(members: readonly Member[]): ast.Arguments {
    const positional: ast.Expression[] = [];
    const keywords: ast.Entry<ast.Identifier>[] = [];
    let names: Set<string> | undefined;
    for (const { first, second } of members) {
      if (second) keywords.push({ key: this.keyword(first, (names ??= new Set())), value: second });
      else if (first.kind === 'assignment')
        positional.push(this.invalid(first.span, `a keyword argument is written '${first.target.name} : value'`));
      else if (keywords.length > 0)
        positional.push(this.invalid(first.span, 'positional arguments must come before keyword arguments'));
      else positional.push(first);
    }
    return { positional, keywords };
  }

  private keyword(key: ast.Expression, earlier: Set<string>): ast.Identifier {
    const { span } = key;
    if (key.kind !== 'identifier') throw new BuildError('the keyword of an argument must be a plain name', { span });
    if (earlier.has(key.name)) {
      const message = `the keyword argument '${key.name}' is given twice, and only the last counts`;
      this.diagnostics.push(createDiagnostic('warning', message, { span }));
    }
    earlier.add(key.name);
    return key;
  }

  private invalid(span: Span, message: string): ast.Invalid {
    this.diagnostics.push(createDiagnostic('error', message, { span }));
    return { kind: 'invalid', span, message };
  }
}
