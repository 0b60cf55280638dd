import { BuildError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { readText } from '../../host/text.js';
import type * as ast from '../../parser/ast.js';
import { parseOrThrow } from '../../parser/parse.js';
import { BuildObject, isDict, isList, typeNameOf, type Value } from '../../values/value.js';
import type { Scope } from '../scope.js';
import { VersionWarnings } from '../version-warnings.js';
import { ExpectedError } from './expected-error.js';
import { Expressions, located } from './expressions.js';
import type { BlockFrame, Frame, LoopFrame } from './position.js';
import { Variables } from './variables.js';

/** Thrown to leave a build file early: by `subdir_done()`, or by a jump to a loop in the file above. */
export class LeaveFile extends Error {
  constructor(readonly jump?: ast.Jump) {
    super('a build file was left early');
  }
}

/** JavaScript refuses a string or number that is too large, and a stack that is too deep, with a `RangeError`. */
function asBuildError(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  return new BuildError(`a value here is too large or too deeply nested (${error.message.toLowerCase()})`);
}

/** A file that was parsed before its turn. */
interface Preview {
  readonly text: string;
  readonly program: ast.Program;
  readonly warnings: readonly Diagnostic[];
}

/** Runs the build files of one project. Get it with `scope.state.get(Evaluator)`. */
export class Evaluator {
  readonly variables = new Variables();
  private readonly expressions: Expressions;
  private readonly frames: Frame[] = [];
  private readonly previews = new Map<string, Preview>();
  private openLoops = 0;

  constructor(private readonly scope: Scope) {
    this.expressions = new Expressions(scope, this.variables);
  }

  /** Reads and parses a build file, and records that the build depends on it. Gives `undefined` when there is none. */
  loadFile(path: string, inspect?: (program: ast.Program) => void): ast.Program | undefined {
    const { host, graph, reporter } = this.scope.build;
    const text = readText(host, path);
    if (text === undefined) return undefined;
    graph.buildFiles.add(path);
    const preview = this.previews.get(path);
    this.previews.delete(path);
    if (preview?.text !== text) return parseOrThrow(text, path, (warning) => reporter.report(warning), inspect);
    for (const warning of preview.warnings) reporter.report(warning);
    inspect?.(preview.program);
    return preview.program;
  }

  /** Parses a file ahead of `loadFile`, and reports and records nothing. Gives `undefined` if it is missing or bad. */
  preview(path: string): ast.Program | undefined {
    const known = this.previews.get(path);
    if (known) return known.program;
    try {
      const text = readText(this.scope.build.host, path);
      if (text === undefined) return undefined;
      const warnings: Diagnostic[] = [];
      const program = parseOrThrow(text, path, (warning) => warnings.push(warning));
      this.previews.set(path, { text, program, warnings });
      return program;
    } catch (error) {
      if (error instanceof BuildError) return undefined;
      throw error;
    }
  }

  /** Where evaluation stands, outermost first. It is a snapshot, and does not follow the evaluator. */
  position(): readonly Readonly<Frame>[] {
    return this.frames.map((frame) => ({ ...frame }));
  }

  /** Runs the statements of one file, up to its end or to `subdir_done()`. */
  runFile({ statements }: Pick<ast.Program, 'statements'>): void {
    this.frames.push({ kind: 'file', sourceDir: this.scope.sourceDir, buildDir: this.scope.buildDir });
    try {
      const jump = this.block(statements);
      if (jump) throw new LeaveFile(jump);
    } catch (error) {
      if (!(error instanceof LeaveFile) || error.jump) throw error;
    } finally {
      this.frames.pop();
    }
  }

  evaluate(expression: ast.Expression): Value {
    return this.expressions.value(expression);
  }

  /** Gives the `break` or `continue` that ended it, if one did. */
  private block(statements: readonly ast.Statement[]): ast.Jump | undefined {
    const frame: BlockFrame = { kind: 'block', statements, index: 0 };
    this.frames.push(frame);
    try {
      for (const statement of statements) {
        try {
          const jump = this.statement(statement);
          if (jump) return jump;
        } catch (error) {
          if (error instanceof LeaveFile && error.jump) return error.jump;
          throw located(asBuildError(error), statement.span);
        }
        frame.index++;
      }
      return undefined;
    } finally {
      this.frames.pop();
    }
  }

  private statement(node: ast.Statement): ast.Jump | undefined {
    switch (node.kind) {
      case 'if':
        return this.conditional(node);
      case 'foreach':
        return void this.loop(node);
      case 'testcase':
        return this.testcase(node);
      case 'break':
      case 'continue':
        if (this.openLoops === 0) throw new BuildError(`'${node.kind}' must be inside a foreach loop`);
        return node;
      default:
        return void this.expressions.evaluate(node);
    }
  }

  private conditional({ branches, otherwise }: ast.If): ast.Jump | undefined {
    const { versionGuard } = this.expressions;
    for (const { condition, body } of branches) {
      versionGuard.conditions = '';
      const holds = this.expressions.condition(condition);
      if (holds === undefined) return undefined;
      const { conditions } = versionGuard;
      if (conditions !== '') {
        const warnings = this.scope.state.get(VersionWarnings);
        warnings.checkComparison(conditions, condition.span);
        if (holds) return warnings.narrowed(conditions, () => this.block(body));
      } else if (holds) return this.block(body);
    }
    return otherwise && this.block(otherwise);
  }

  private loop(node: ast.Foreach): void {
    const {
      variables: [first, second],
      items,
      body,
    } = node;
    const value = this.evaluate(items);
    const members = isList(value) ? value : value instanceof BuildObject ? value.items?.() : undefined;
    const frame: LoopFrame = { kind: 'loop', node, items: value, index: 0 };
    this.frames.push(frame);
    this.openLoops++;
    try {
      if (isDict(value) && second) {
        for (const [key, item] of value) {
          this.variables.set(first.name, key);
          this.variables.set(second.name, item);
          if (this.block(body)?.kind === 'break') break;
          frame.index++;
        }
      } else if (members && !second) {
        for (const item of members) {
          this.variables.set(first.name, item);
          if (this.block(body)?.kind === 'break') break;
          frame.index++;
        }
      } else {
        const need = members
          ? 'takes one variable'
          : isDict(value)
            ? 'takes two variables: the key and the value'
            : 'is not possible';
        throw new BuildError(`foreach over ${typeNameOf(value)} ${need}`, { span: items.span });
      }
    } finally {
      this.openLoops--;
      this.frames.pop();
    }
  }

  private testcase({ expectation, body }: ast.Testcase): ast.Jump | undefined {
    const expected = this.evaluate(expectation);
    const { span } = expectation;
    if (!(expected instanceof ExpectedError))
      throw new BuildError('testcase must be followed by expect_error()', { span });
    try {
      const jump = this.block(body);
      if (jump) return jump;
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      return void expected.check(error, span);
    }
    throw new BuildError('an error was expected, but the block ran through', {
      span: body.at(-1)?.span ?? span,
      notes: [{ message: 'it is expected here', span }],
    });
  }
}
