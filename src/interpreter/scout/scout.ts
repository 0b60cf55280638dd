import { resolve } from 'node:path';
import type * as ast from '../../parser/ast.js';
import type { CheckScheduler, Scout } from '../../toolchain/checks/scheduler.js';
import { BuildObject, isDict, isList, type Value } from '../../values/value.js';
import type { FunctionTable } from '../dispatch.js';
import { Evaluator } from '../language/evaluator.js';
import type { Frame } from '../language/position.js';
import type { Scope } from '../scope.js';
import { ScoutExpressions, type Guess } from './expressions.js';
import { scoutFunctions } from './functions.js';
import { shadowOf } from './shadow.js';

/** How far it goes on without meeting a new check. */
const IDLE_STEPS = 3000;
const DEEPEST_FOLDER = 16;

/** Why a block ended early. */
type Exit = 'break' | 'continue' | 'file' | 'stop' | undefined;

/**
 * One run ahead of the evaluator, from the statement that it is waiting in. Its only product is the checks that it
 * starts. The evaluator takes an answer only for exactly the question that it asks, so a wrong guess costs only time.
 */
class Foray {
  private readonly evaluator: Evaluator;
  private readonly scheduler: CheckScheduler;
  private readonly shadow: Scope;
  private readonly expressions: ScoutExpressions;
  private guesses = 0;
  private lastFind = 0;
  private depth = 0;

  constructor(scope: Scope, functions: FunctionTable) {
    this.evaluator = scope.state.get(Evaluator);
    this.scheduler = scope.build.toolchains.scheduler;
    this.shadow = shadowOf(scope, functions);
    this.expressions = new ScoutExpressions(this.shadow, this.evaluator.variables);
  }

  run(): void {
    this.resume(this.evaluator.position(), 0);
  }

  /** Finishes the frames from this one inward, the innermost first. */
  private resume(frames: readonly Readonly<Frame>[], at: number): Exit {
    const frame = frames[at];
    if (!frame) return undefined;
    const inner = (): Exit => this.resume(frames, at + 1);
    if (frame.kind === 'file') return this.inFolder(frame.sourceDir, frame.buildDir, inner);
    if (frame.kind === 'block') {
      return inner() ?? this.block(frame.statements, at + 1 === frames.length ? frame.index : frame.index + 1);
    }
    const exit = inner();
    if (exit === undefined || exit === 'continue') return this.loop(frame.node, frame.items, frame.index + 1);
    return exit === 'break' ? undefined : exit;
  }

  private inFolder(sourceDir: string, buildDir: string, walk: () => Exit): Exit {
    const { shadow } = this;
    const outer = { sourceDir: shadow.sourceDir, buildDir: shadow.buildDir };
    Object.assign(shadow, { sourceDir, buildDir });
    this.depth++;
    const exit = walk();
    this.depth--;
    Object.assign(shadow, outer);
    return exit === 'file' ? undefined : exit;
  }

  private mustStop(): boolean {
    const { scheduler, expressions } = this;
    if (scheduler.openGuesses > this.guesses)
      [this.guesses, this.lastFind] = [scheduler.openGuesses, expressions.steps];
    return expressions.isAtBarrier || scheduler.hasEnoughGuesses || ++expressions.steps - this.lastFind > IDLE_STEPS;
  }

  private block(statements: readonly ast.Statement[], from = 0): Exit {
    if (this.mustStop()) return 'stop';
    for (const statement of statements.slice(from)) {
      const exit = this.statement(statement) ?? (this.mustStop() ? 'stop' : undefined);
      if (exit) return exit;
    }
    return undefined;
  }

  private statement(node: ast.Statement): Exit {
    switch (node.kind) {
      case 'if':
        return this.conditional(node);
      case 'foreach':
        return this.loop(node, this.expressions.guess(node.items), 0);
      case 'break':
      case 'continue':
        return node.kind;
      case 'testcase':
        return this.skip(node.body);
      case 'call':
        if (node.callee.name === 'subdir_done') return 'file';
        return node.callee.name === 'subdir' ? this.subdir(node) : void this.expressions.guess(node);
      default:
        return void this.expressions.guess(node);
    }
  }

  private conditional(node: ast.If): Exit {
    for (const { condition, body } of node.branches) {
      const holds = this.expressions.guess(condition);
      if (holds !== false) return holds === true ? this.block(body) : this.skip([node]);
    }
    return this.block(node.otherwise ?? []);
  }

  private loop({ variables, body }: ast.Foreach, items: Guess, from: number): Exit {
    const rounds = roundsOf(items);
    if (!rounds) return this.skip(body);
    let index = 0;
    for (const round of rounds) {
      if (index++ < from) continue;
      const values = isDict(items) && isList(round) ? round : [round];
      for (const [position, { name }] of variables.entries()) this.expressions.set(name, values[position]);
      const exit = this.block(body);
      if (exit !== undefined && exit !== 'continue') return exit === 'break' ? undefined : exit;
    }
    return undefined;
  }

  private subdir({ positional: [argument], keywords }: ast.FunctionCall): Exit {
    const folder = argument && this.expressions.guess(argument);
    if (typeof folder !== 'string' || keywords.length > 0 || this.depth >= DEEPEST_FOLDER) return undefined;
    const sourceDir = resolve(this.shadow.sourceDir, folder);
    const program = this.evaluator.preview(`${sourceDir}/meson.build`);
    return this.inFolder(sourceDir, resolve(this.shadow.buildDir, folder), () => this.block(program?.statements ?? []));
  }

  /** Passes over statements that may or may not run, and forgets the variables that they set. */
  private skip(statements: readonly ast.Statement[]): undefined {
    for (const node of statements) {
      if (node.kind === 'assignment') this.expressions.set(node.target.name, undefined);
      else if (node.kind === 'foreach') this.skip(node.body);
      else if (node.kind === 'if') this.skip([...node.branches.flatMap(({ body }) => body), ...(node.otherwise ?? [])]);
    }
  }
}

function roundsOf(items: Guess): Iterable<Value> | undefined {
  if (isList(items) || isDict(items)) return items;
  return items instanceof BuildObject ? items.items?.() : undefined;
}

export function scoutFor(scope: Scope): Scout {
  let functions: FunctionTable | undefined;
  return () => new Foray(scope, (functions ??= scoutFunctions(scope.build.functions))).run();
}
