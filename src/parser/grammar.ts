import {
  EmbeddedActionsParser,
  EOF,
  tokenMatcher,
  type IOrAlt,
  type IToken,
  type ParserMethod,
  type TokenType,
} from 'chevrotain';
import { joinSpans, type Span } from '../diagnostics/diagnostic.js';
import * as t from '../lexer/tokens.js';
import type * as ast from './ast.js';
import { groupByPrecedence } from './precedence.js';
import { TreeBuilder, type Member } from './tree-builder.js';

type Rule<Result, Parameters extends unknown[] = []> = ParserMethod<Parameters, Result>;

interface Members {
  readonly span: Span;
  readonly members: readonly Member[];
}

/**
 * Meson's grammar, LL(1). Chevrotain first runs each rule on placeholders to record it,
 * so whatever looks into a result stands in an `ACTION`, which that run skips.
 */
export class Grammar extends EmbeddedActionsParser {
  tree = new TreeBuilder('');

  constructor({ validate }: { validate: boolean }) {
    super(t.TOKENS, {
      maxLookahead: 1,
      skipValidations: !validate,
      // The words come from syntax-errors.ts, which needs only the token that was expected.
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? 'the end of the line',
        buildNoViableAltMessage: () => 'a value',
        buildEarlyExitMessage: () => 'a value',
        buildNotAllInputParsedMessage: () => 'the end of the line',
      },
    });
    this.performSelfAnalysis();
  }

  readonly program: Rule<void> = this.RULE('program', () => {
    this.SUBRULE(this.block, { ARGS: [this.tree.statements] });
    this.CONSUME(EOF);
  });

  private readonly block: Rule<ast.Statement[], [ast.Statement[]?]> = this.RULE(
    'block',
    (statements: ast.Statement[] = []) => {
      this.OPTION(() => statements.push(this.SUBRULE(this.statement)));
      this.MANY(() => {
        this.CONSUME(t.Newline);
        this.OPTION1(() => statements.push(this.SUBRULE1(this.statement)));
      });
      return statements;
    },
  );

  private readonly statements: IOrAlt<ast.Statement>[] = [
    { ALT: () => this.SUBRULE(this.expression) },
    { ALT: () => this.SUBRULE(this.conditional) },
    { ALT: () => this.SUBRULE(this.loop) },
    { ALT: () => this.SUBRULE(this.testcase) },
    {
      ALT: () => {
        const token = this.CONSUME(t.Jump);
        return { kind: token.image === 'break' ? 'break' : 'continue', span: this.tree.span(token) };
      },
    },
  ];

  private readonly statement: Rule<ast.Statement> = this.RULE('statement', () => this.OR(this.statements));

  private readonly conditional: Rule<ast.If> = this.RULE('conditional', (): ast.If => {
    const keyword = this.CONSUME(t.If);
    this.open(keyword);
    const branches = [this.SUBRULE(this.branch, { ARGS: [keyword] })];
    this.MANY(() => branches.push(this.SUBRULE1(this.branch, { ARGS: [this.CONSUME(t.Elif)] })));
    const otherwise = this.OPTION(() => {
      this.CONSUME(t.Else);
      this.CONSUME(t.Newline);
      return this.SUBRULE(this.block);
    });
    return { kind: 'if', span: this.close(this.CONSUME(t.EndIf)), branches, otherwise };
  });

  private readonly branch: Rule<ast.Branch, [IToken]> = this.RULE('branch', (keyword: IToken) => {
    const condition = this.SUBRULE(this.expression);
    this.CONSUME(t.Newline);
    return { span: this.ACTION(() => this.tree.span(keyword)), condition, body: this.SUBRULE(this.block) };
  });

  private readonly loop: Rule<ast.Foreach> = this.RULE('loop', (): ast.Foreach => {
    this.open(this.CONSUME(t.Foreach));
    const first = this.tree.identifier(this.CONSUME(t.Identifier));
    const second = this.OPTION(() => {
      this.CONSUME(t.Comma);
      return this.tree.identifier(this.CONSUME1(t.Identifier));
    });
    this.CONSUME(t.Colon);
    const items = this.SUBRULE(this.expression);
    const body = this.SUBRULE(this.block);
    const span = this.close(this.CONSUME(t.EndForeach));
    return { kind: 'foreach', span, variables: second ? [first, second] : [first], items, body };
  });

  private readonly testcase: Rule<ast.Testcase> = this.RULE('testcase', (): ast.Testcase => {
    const keyword = this.CONSUME(t.Testcase);
    this.open(keyword);
    const { condition: expectation, body } = this.SUBRULE(this.branch, { ARGS: [keyword] });
    return { kind: 'testcase', span: this.close(this.CONSUME(t.EndTestcase)), expectation, body };
  });

  private readonly expression: Rule<ast.Expression> = this.RULE('expression', () => {
    const left = this.loneToken(t.EndsOperation) ?? this.SUBRULE(this.operation);
    if (this.isAt(t.EndsMember)) return left;
    const whole = this.OPTION(() =>
      this.OR<ast.Expression>([
        { ALT: () => this.SUBRULE(this.assignment, { ARGS: [left] }) },
        { ALT: () => this.SUBRULE(this.ternary, { ARGS: [left] }) },
      ]),
    );
    return whole ?? left;
  });

  private readonly assignment: Rule<ast.Assignment, [ast.Expression]> = this.RULE(
    'assignment',
    (target: ast.Expression) => {
      const operator = this.CONSUME(t.AssignmentOperator);
      this.open(operator);
      const value = this.OPTION(() => this.SUBRULE(this.expression));
      this.close(operator);
      return this.ACTION(() => this.tree.assignment(target, operator, value ?? this.tree.missingOperand(operator)));
    },
  );

  private readonly ternary: Rule<ast.Ternary, [ast.Expression]> = this.RULE('ternary', (condition: ast.Expression) => {
    const question = this.CONSUME(t.Question);
    this.ACTION(() => this.tree.startTernary(question));
    const whenTrue = this.SUBRULE(this.expression);
    this.CONSUME(t.Colon);
    const whenFalse = this.SUBRULE1(this.expression);
    return this.ACTION(() => this.tree.ternary(condition, whenTrue, whenFalse));
  });

  /** Operands and binary operators in a flat run; precedence is applied afterwards. */
  private readonly operation: Rule<ast.Expression> = this.RULE('operation', () => {
    const first = this.SUBRULE(this.operand);
    if (this.isAt(t.EndsOperation)) return first;
    const steps: ast.Step[] = [];
    this.MANY(() => {
      const token = this.CONSUME(t.BinaryOperator);
      const operand = this.OPTION1(() => this.SUBRULE1(this.operand)) ?? this.tree.missingOperand(token);
      steps.push({ span: this.tree.span(token), operator: token.image as ast.BinaryOperator, operand });
    });
    return this.ACTION(() => groupByPrecedence(first, steps));
  });

  private readonly operand: Rule<ast.Expression> = this.RULE('operand', (): ast.Expression => {
    const sign = this.OPTION(() => this.CONSUME(t.UnaryOperator));
    let value = this.OR(this.primaries);
    if (!sign && this.isAt(t.EndsOperation)) return value;
    this.MANY(() => {
      value = this.OR1<ast.Expression>([
        { ALT: () => this.SUBRULE(this.method, { ARGS: [value] }) },
        { ALT: () => this.SUBRULE(this.index, { ARGS: [value] }) },
      ]);
    });
    if (!sign) return value;
    return this.ACTION(() => {
      const span = joinSpans(this.tree.span(sign), value.span);
      return { kind: 'unary', span, operator: sign.image === '-' ? '-' : 'not', operand: value };
    });
  });

  private readonly primaries: IOrAlt<ast.Expression>[] = [
    { ALT: () => this.SUBRULE(this.nameOrCall) },
    {
      ALT: () => {
        const token = this.CONSUME(t.Literal);
        return this.ACTION(() => this.tree.leaf(token));
      },
    },
    { ALT: () => this.SUBRULE(this.parenthesized) },
    { ALT: () => this.SUBRULE(this.array) },
    { ALT: () => this.SUBRULE(this.dict) },
  ];

  private readonly nameOrCall: Rule<ast.Expression> = this.RULE('nameOrCall', (): ast.Expression => {
    const callee = this.tree.identifier(this.CONSUME(t.Identifier));
    const list = this.OPTION(() => this.SUBRULE(this.argumentList));
    if (!list) return callee;
    return this.ACTION(() => {
      const { positional, keywords } = this.tree.arguments(list.members);
      return { kind: 'call', span: joinSpans(callee.span, list.span), callee, positional, keywords };
    });
  });

  private readonly method: Rule<ast.MethodCall, [ast.Expression]> = this.RULE(
    'method',
    (receiver: ast.Expression): ast.MethodCall => {
      this.CONSUME(t.Dot);
      const callee = this.tree.identifier(this.CONSUME(t.Identifier));
      const list = this.SUBRULE(this.argumentList);
      return this.ACTION(() => {
        const { positional, keywords } = this.tree.arguments(list.members);
        return { kind: 'method', span: joinSpans(receiver.span, list.span), receiver, callee, positional, keywords };
      });
    },
  );

  private readonly index: Rule<ast.Index, [ast.Expression]> = this.RULE(
    'index',
    (receiver: ast.Expression): ast.Index => {
      this.open(this.CONSUME(t.LeftBracket));
      const index = this.SUBRULE(this.expression);
      const brackets = this.close(this.CONSUME(t.RightBracket));
      return this.ACTION(() => ({ kind: 'index', span: joinSpans(receiver.span, brackets), receiver, index }));
    },
  );

  private readonly parenthesized: Rule<ast.Parenthesized> = this.RULE('parenthesized', (): ast.Parenthesized => {
    this.open(this.CONSUME(t.LeftParen));
    const inner = this.SUBRULE(this.expression);
    return { kind: 'parenthesized', span: this.close(this.CONSUME(t.RightParen)), inner };
  });

  private readonly array: Rule<ast.ArrayLiteral> = this.RULE('array', () => {
    this.open(this.CONSUME(t.LeftBracket));
    const members = this.SUBRULE(this.members);
    const span = this.close(this.CONSUME(t.RightBracket));
    return this.ACTION(() => this.tree.array(span, members));
  });

  private readonly dict: Rule<ast.DictLiteral> = this.RULE('dict', () => {
    this.open(this.CONSUME(t.LeftBrace));
    const members = this.SUBRULE(this.members);
    const span = this.close(this.CONSUME(t.RightBrace));
    return this.ACTION(() => this.tree.dict(span, members));
  });

  private readonly argumentList: Rule<Members> = this.RULE('argumentList', () => {
    this.open(this.CONSUME(t.LeftParen));
    const members = this.SUBRULE(this.members);
    return { span: this.close(this.CONSUME(t.RightParen)), members };
  });

  /** Members with a comma between them, and perhaps one after the last. */
  private readonly members: Rule<Member[]> = this.RULE('members', () => {
    const members: Member[] = [];
    let separated = true;
    this.MANY({
      GATE: () => separated,
      DEF: () => {
        const first = this.loneToken(t.EndsMember) ?? this.SUBRULE(this.expression);
        const second = this.skip(t.Colon)
          ? (this.loneToken(t.EndsMember) ?? this.SUBRULE1(this.expression))
          : undefined;
        members.push({ first, second });
        separated = this.skip(t.Comma);
      },
    });
    return members;
  });

  /** Most values are one name or literal. Taking it here, when an `end` follows, saves going down through four rules. */
  private loneToken(end: TokenType): ast.Expression | undefined {
    if (this.RECORDING_PHASE || !tokenMatcher(this.LA(2), end)) return undefined;
    const { tokenType } = this.LA(1);
    const isLeaf = tokenType === t.StringLiteral || tokenType === t.Identifier || tokenMatcher(this.LA(1), t.Literal);
    return isLeaf ? this.tree.leaf(this.CONSUME(tokenType)) : undefined;
  }

  /** A look ahead that spares Chevrotain's own, which is several times slower. The recording takes the long way. */
  private isAt(type: TokenType): boolean {
    return !this.RECORDING_PHASE && tokenMatcher(this.LA(1), type);
  }

  /** Takes a token if it comes next. */
  private skip(type: TokenType): boolean {
    return this.isAt(type) && Boolean(this.CONSUME(type));
  }

  private open(opener: IToken): void {
    if (!this.RECORDING_PHASE) this.tree.open(opener);
  }

  private close(closer: IToken): Span {
    return this.ACTION(() => this.tree.close(closer));
  }
}
