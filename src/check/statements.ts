import type * as ast from '../parser/ast.js';
import type { CheckedCall } from './arguments.js';
import { Expressions } from './expressions.js';
import { assignmentsIn, grown, mergedRound, roundsOf, UNKNOWN_ROUNDS, type Rounds } from './loops.js';
import type { ProjectCheck } from './project-check.js';
import { ANY, blurred, HOLE, type Shape } from './shape.js';
import type { Changes } from './variables.js';

type Block = readonly ast.Statement[];

/** Where a `break`, a `continue` or a `subdir_done()` leads, with the ways that get there. */
interface Exit {
  readonly mark: number;
  readonly ways: Changes[];
}

/** Follows the flow of build files through every branch. Its methods tell whether the flow can get past a statement. */
export class Statements {
  private readonly expressions: Expressions;
  private exits: Partial<Record<'break' | 'continue' | 'subdir_done', Exit>> = {};
  private readonly visited = new Set<ast.Statement>();
  /**
   * In a loop, each round leaves out what its values keep from running, which may not suit them.
   * This then holds the first statement of each part that was left out.
   */
  private skipped: Set<ast.Statement> | undefined;
  /** Whether this is the one more round that reads what every round of a loop left out. */
  private isMakingUp = false;

  constructor(
    private readonly check: ProjectCheck,
    enterFolder: (call: CheckedCall) => void,
  ) {
    this.expressions = new Expressions(check, (call) => {
      if (call.node.callee.name === 'subdir') enterFolder(call);
    });
  }

  file({ statements }: ast.Program): void {
    this.until('subdir_done', () => this.block(statements));
  }

  /** Reads code that can be left early, and goes on from all the ways out of it. */
  private until(kind: keyof Statements['exits'], action: () => boolean): boolean {
    const { variables } = this.check;
    const outer = this.exits;
    const exit: Exit = { mark: variables.mark(), ways: [] };
    this.exits = { ...outer, [kind]: exit };
    const goesOn = action();
    this.exits = outer;
    if (exit.ways.length === 0) return goesOn;
    // What the code after the last jump has assigned is merged too, so that no variable is missed.
    variables.merge([...exit.ways, variables.undo(exit.mark)]);
    return true;
  }

  private jump(kind: keyof Statements['exits']): boolean {
    const exit = this.exits[kind];
    exit?.ways.push(this.check.variables.changesSince(exit.mark));
    return exit === undefined;
  }

  private block(statements: Block): boolean {
    const { floor } = this.check.findings;
    const end = statements.findIndex((statement) => !this.statement(statement));
    const [next] = end < 0 ? [] : statements.slice(end + 1, end + 2);
    if (next && this.skipped) this.skipped.add(next);
    else if (next) this.check.unreached(() => statements.slice(end + 1).forEach((each) => this.statement(each)));
    this.check.findings.floor = floor;
    return end < 0;
  }

  private statement(node: ast.Statement): boolean {
    if (this.skipped && !this.check.findings.isMuted) this.visited.add(node);
    switch (node.kind) {
      case 'if':
        return this.conditional(node);
      case 'foreach':
        this.loop(node);
        return true;
      case 'testcase':
        this.expressions.value(node.expectation);
        this.check.findings.muting(() => this.maybe(() => this.block(node.body)));
        return true;
      case 'break':
      case 'continue':
        if (!this.exits[node.kind])
          this.check.findings.error(`'${node.kind}' must be inside a foreach loop`, node.span);
        return this.jump(node.kind);
      case 'invalid':
        // What could not be read may have assigned anything.
        this.check.variables.open();
        return true;
      default: {
        const isDisabled = this.expressions.evaluate(node) !== undefined;
        const name = node.kind === 'call' && !isDisabled ? node.callee.name : '';
        return name === 'subdir_done' ? this.jump(name) : name !== 'error';
      }
    }
  }

  /** Reads code that may not run. */
  maybe(action: () => unknown): void {
    const { variables } = this.check;
    const mark = variables.mark();
    action();
    variables.merge([new Map(), variables.undo(mark)]);
  }

  private conditional({ branches, otherwise = [] }: ast.If): boolean {
    const { check, expressions } = this;
    const { variables, findings, isUnreached } = check;
    const { floor } = findings;
    const [onward, ended]: [Changes[], Changes[]] = [[], []];
    let isDecided = false;
    const read = (body: Block, isTaken: boolean): void => {
      if (!isTaken && this.skipped) return void (body[0] && this.skipped.add(body[0]));
      if (!isTaken && body.length === 0) return;
      const mark = variables.mark();
      (this.block(body) ? onward : ended).push(variables.undo(mark));
    };
    for (const { condition, body } of branches) {
      const truth = expressions.condition(condition);
      expressions.assuming(truth, true, () => read(body, !isDecided && truth.value !== false));
      isDecided ||= truth.value === true;
      check.isUnreached ||= isDecided;
      findings.raiseFloor(truth.whenFalse);
    }
    const onlyElseGoesOn = onward.length === 0;
    read(otherwise, !isDecided);
    check.isUnreached = isUnreached;
    if (!onlyElseGoesOn) findings.floor = floor;
    variables.merge(onward.length > 0 ? onward : ended);
    return onward.length > 0;
  }

  private loop(node: ast.Foreach): void {
    const { check } = this;
    const found = roundsOf(this.expressions.value(node.items), node.variables.length);
    if (typeof found === 'string') check.findings.error(found, node.items.span);
    const all = typeof found === 'string' || found.rounds.length === 0 ? UNKNOWN_ROUNDS : found;
    const isOutermost = !this.skipped && !this.isMakingUp;
    if (isOutermost) this.skipped = new Set();
    const vague = { rounds: [mergedRound(all.rounds).map(blurred)], exact: false };
    const isEmpty = typeof found !== 'string' && found.rounds.length === 0;
    if (isEmpty && this.skipped) this.skipped.add(node.body[0] ?? node);
    else this.rounds(node, check.isThorough && !this.isMakingUp ? all : vague);
    if (!isOutermost) return;

    const isLeftOut = [...(this.skipped ?? [])].some((statement) => !this.visited.has(statement));
    this.skipped = undefined;
    if (!isLeftOut) return;
    const mark = check.variables.mark();
    this.isMakingUp = true;
    check.unreached(() => this.rounds(node, vague));
    this.isMakingUp = false;
    for (const [name, shape] of check.variables.undo(mark)) {
      if (!name.includes(HOLE) && !check.variables.get(name)) check.variables.set(name, shape);
    }
  }

  private rounds({ variables: names, body }: ast.Foreach, { rounds, exact }: Rounds): void {
    const { variables, loopAssignments } = this.check;
    const { replaced, extended } = assignmentsIn(body);
    const allowForEarlierRounds = (): void => {
      for (const name of [...replaced, ...extended]) {
        const shape = variables.get(name);
        if (shape) variables.set(name, replaced.has(name) ? ANY : grown(shape));
      }
    };
    const round = (shapes: readonly Shape[]): boolean => {
      names.forEach(({ name }, index) => variables.set(name, shapes[index] ?? ANY));
      return this.until('continue', () => this.block(body));
    };
    loopAssignments.push(replaced);
    this.until('break', () => {
      let done = 0;
      for (; exact && done < rounds.length && this.check.isThorough; done++) {
        if (!round(rounds[done] ?? [])) return false;
      }
      const rest = rounds.slice(done);
      if (rest.length > 0) allowForEarlierRounds();
      for (const [index, shapes] of rest.entries()) {
        const isLast = !this.check.isThorough;
        this.maybe(() => round(isLast ? mergedRound(rest.slice(index)) : shapes));
        if (isLast) break;
      }
      return true;
    });
    loopAssignments.pop();
  }
}
