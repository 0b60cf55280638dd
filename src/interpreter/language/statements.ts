import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import { traced } from '../../diagnostics/tracer.js';
import type * as ast from '../../parser/ast.js';
import { MAX_ROUNDS, pastLimit } from '../../values/limits.js';
import { BuildObject, DISABLER, isDict, isList, typeNameOf, type Value } from '../../values/value.js';
import { located, type Code } from './code.js';
import { ExpectedError } from './expected-error.js';
import type { Expressions } from './expressions.js';
import type { BlockFrame, Frame, LoopFrame } from './position.js';
import { RangeObject } from './range.js';
import type { Variables } from './variables.js';

/** A compiled statement or block. It gives the `break` or `continue` that ended it, if one did. */
type Action = Code<ast.Jump | undefined>;

interface Branch {
  readonly span: Span;
  readonly condition: Code;
  readonly body: Action;
}

/** Thrown to leave a build file early: by `subdir_done()`, or by a jump to a loop in the file above. */
export class LeaveFile extends Error {
  constructor(readonly jump?: ast.Jump) {
    super('a build file was left early');
  }
}

/** Each kind of nesting has a limit, but all at their limits together can still exhaust the stack. */
function asBuildError(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  return new BuildError(`a value here is too large or too deeply nested (${error.message.toLowerCase()})`);
}

function membersOf(value: Value): { every(visit: (member: Value) => boolean): unknown } | undefined {
  if (isList(value) || value instanceof RangeObject) return value;
  return value instanceof BuildObject && value.items ? [...value.items()] : undefined;
}

function cannotLoop(value: Value, hasMembers: boolean, { items }: ast.Foreach): BuildError {
  const need = hasMembers
    ? 'takes one variable'
    : isDict(value)
      ? 'takes two variables: the key and the value'
      : 'is not possible';
  return new BuildError(`foreach over ${typeNameOf(value)} ${need}`, { span: items.span });
}

/** Compiles the statements of one project. */
export class Statements {
  private openLoops = 0;

  constructor(
    private readonly expressions: Expressions,
    private readonly variables: Variables,
    private readonly frames: Frame[],
  ) {}

  /** Each statement is compiled when it is first reached, and kept only if a loop may come back to it. */
  block(statements: readonly ast.Statement[], isRepeated = this.openLoops > 0): Action {
    const { frames } = this;
    const { budget } = this.expressions;
    const frame: BlockFrame = { kind: 'block', statements, index: 0 };
    const compiled: Action[] = [];
    const compile = (node: ast.Statement): Action => {
      const action = this.tracedStatement(node);
      if (isRepeated) compiled.push(action);
      return action;
    };
    return () => {
      frames.push(frame);
      try {
        for (let index = 0; index < statements.length; index++) {
          frame.index = index;
          budget.step();
          const jump = (
            index < compiled.length ? (compiled[index] as Action) : compile(statements[index] as ast.Statement)
          )();
          if (jump) return jump;
        }
        return undefined;
      } catch (error) {
        if (error instanceof LeaveFile && error.jump) return error.jump;
        throw located(asBuildError(error), (statements[frame.index] as ast.Statement).span);
      } finally {
        frames.pop();
      }
    };
  }

  private tracedStatement(node: ast.Statement): Action {
    const action = this.statement(node);
    const { tracer } = this.expressions.scope.build.reporter;
    if (!tracer) return action;
    const activity = { kind: 'statement', span: node.span } as const;
    return () => traced(tracer, activity, action);
  }

  private statement(node: ast.Statement): Action {
    switch (node.kind) {
      case 'if':
        return this.conditional(node);
      case 'foreach':
        return this.loop(node);
      case 'testcase':
        return this.testcase(node);
      case 'break':
      case 'continue':
        if (this.openLoops === 0) throw new BuildError(`'${node.kind}' must be inside a foreach loop`);
        return () => node;
      case 'assignment':
        return this.expressions.compile(node) as Code<undefined>;
      default: {
        const code = this.expressions.compile(node);
        return () => void code();
      }
    }
  }

  private conditional(node: ast.If): Action {
    const { versionGuard, warnings } = this.expressions;
    const branches: readonly Branch[] = node.branches.map(({ condition, body }) => ({
      span: condition.span,
      condition: this.expressions.condition(condition),
      body: this.block(body),
    }));
    const otherwise = node.otherwise && this.block(node.otherwise);
    return () => {
      for (let index = 0; index < branches.length; index++) {
        const { span, condition, body } = branches[index] as Branch;
        versionGuard.conditions = '';
        const holds = condition();
        if (holds === DISABLER) return undefined;
        const { conditions } = versionGuard;
        if (conditions !== '') {
          warnings.checkComparison(conditions, span);
          if (holds) return warnings.narrowed(conditions, body);
        } else if (holds) return body();
      }
      return otherwise?.();
    };
  }

  private loop(node: ast.Foreach): Action {
    const { budget } = this.expressions;
    const items = this.expressions.value(node.items);
    const first = this.variables.slot(node.variables[0].name);
    const second = node.variables[1] && this.variables.slot(node.variables[1].name);
    const body = this.block(node.body, true);
    return () => {
      const value = items();
      const frame: LoopFrame = { kind: 'loop', node, items: value, index: 0 };
      /** Gives whether the loop goes on. */
      const round = (member: Value, item?: Value): boolean => {
        if (frame.index === MAX_ROUNDS) throw pastLimit('a loop cannot run more than', MAX_ROUNDS, 'rounds');
        budget.step();
        first.write(member);
        second?.write(item);
        if (body()?.kind === 'break') return false;
        frame.index++;
        return true;
      };
      this.frames.push(frame);
      this.openLoops++;
      try {
        if (isDict(value) && second) {
          const members = Array.from(value.values());
          Array.from(value.keys()).every((key, index) => round(key, members[index]));
        } else {
          const members = membersOf(value);
          if (!members || second) throw cannotLoop(value, members !== undefined, node);
          members.every(round);
        }
        return undefined;
      } finally {
        this.openLoops--;
        this.frames.pop();
      }
    };
  }

  private testcase({ expectation, body }: ast.Testcase): Action {
    const { span } = expectation;
    const expect = this.expressions.value(expectation);
    const block = this.block(body);
    return () => {
      const expected = expect();
      if (!(expected instanceof ExpectedError))
        throw new BuildError('testcase must be followed by expect_error()', { span });
      try {
        const jump = block();
        if (jump) return jump;
      } catch (error) {
        if (!(error instanceof BuildError)) throw error;
        return void expected.check(error, span);
      }
      throw new BuildError('an error was expected, but the block ran through', {
        span: body.at(-1)?.span ?? span,
        notes: [{ message: 'it is expected here', span }],
      });
    };
  }
}
