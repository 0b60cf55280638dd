import { BuildError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { traced } from '../../diagnostics/tracer.js';
import { readText } from '../../host/text.js';
import type * as ast from '../../parser/ast.js';
import { parseOrThrow } from '../../parser/parse.js';
import type { Scope } from '../scope.js';
import { Budget } from './budget.js';
import { Expressions } from './expressions.js';
import type { Frame } from './position.js';
import { LeaveFile, Statements } from './statements.js';
import { Variables } from './variables.js';

/** A file that was parsed before its turn. */
interface Preview {
  readonly text: string;
  readonly program: ast.Program;
  readonly warnings: readonly Diagnostic[];
}

/** Runs the build files of one project. Get it with `scope.state.get(Evaluator)`. */
export class Evaluator {
  readonly variables = new Variables();
  private readonly statements: Statements;
  private readonly frames: Frame[] = [];
  private readonly previews = new Map<string, Preview>();

  constructor(private readonly scope: Scope) {
    this.statements = new Statements(new Expressions(scope, this.variables), this.variables, this.frames);
  }

  /** Reads and parses a build file, and records that the build depends on it. Gives `undefined` when there is none. */
  loadFile(path: string, inspect?: (program: ast.Program) => void): ast.Program | undefined {
    const { host, graph, reporter } = this.scope.build;
    const text = readText(host, path);
    if (text === undefined) return undefined;
    graph.buildFiles.add(path);
    const preview = this.previews.get(path);
    this.previews.delete(path);
    if (preview?.text !== text) return this.parse(text, path, (warning) => reporter.report(warning), inspect);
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
      const program = this.parse(text, path, (warning) => warnings.push(warning));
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
  runFile({ statements, span }: ast.Program): void {
    const { build, sourceDir, buildDir } = this.scope;
    const kind = this.frames.length === 0 ? 'project' : 'subdir';
    this.frames.push({ kind: 'file', sourceDir, buildDir });
    try {
      build.state.get(Budget).inFile(kind, () => {
        const jump = traced(
          build.reporter.tracer,
          { kind: 'file', path: span.file },
          this.statements.block(statements, false),
        );
        if (jump) throw new LeaveFile(jump);
      });
    } catch (error) {
      if (!(error instanceof LeaveFile) || error.jump) throw error;
    } finally {
      this.frames.pop();
    }
  }

  private parse(...request: Parameters<typeof parseOrThrow>): ast.Program {
    return traced(this.scope.build.reporter.tracer, { kind: 'parse', path: request[1] }, () =>
      parseOrThrow(...request),
    );
  }
}
