import { valueFor, type Assignment } from './assignments.js';
import {
  isLogical,
  letterOf,
  M,
  N,
  Y,
  type Entry,
  type Expression,
  type KconfigSymbol,
  type KconfigTree,
  type Property,
  type Tristate,
} from './model.js';
import { holds, leadingNumber } from './numbers.js';

/** What has been worked out for one symbol. */
export interface Outcome {
  /** It is `N` for a string or a number. */
  level: Tristate;
  /** The value as text, with no quotes. */
  text: string;
  /** The most that its prompts let a user give it. */
  visibility: Tristate;
  /** The least that `select` lets it be. */
  floor: Tristate;
  /** Whether `.config` has a line for it. */
  isSaved: boolean;
  /** The member that a choice has settled on. */
  selection: KconfigSymbol | undefined;
}

/** A valid value that a line asks for. */
export interface Wish {
  readonly value: string;
  readonly assignment: Assignment;
}

export interface Range {
  readonly low: KconfigSymbol;
  readonly high: KconfigSymbol;
  readonly property: Property;
}

function levelOf(letter: string): Tristate {
  return letter === 'y' ? Y : letter === 'm' ? M : N;
}

/** What a string or a number is when it has no default. */
export function emptyValue({ type }: KconfigSymbol): string {
  return type === 'int' ? '0' : type === 'hex' ? '0x0' : '';
}

function hasCondition(entry: Entry | undefined): boolean {
  return (
    entry !== undefined && (entry.dependsOn !== undefined || entry.kind === 'choice' || hasCondition(entry.parent))
  );
}

/** The values that a tree's symbols take, given some assignments. Every other symbol gets its default. */
export class Configuration {
  /** For a choice, the wish is that of the member that was last set to `y`. */
  readonly wishes = new Map<KconfigSymbol, Wish>();
  private readonly choiceModes = new Map<KconfigSymbol, Tristate>();
  /** The choices that were given a module after their built-in member. Neither line then sets the mode. */
  private readonly contradicted = new Set<KconfigSymbol>();
  private readonly outcomes: (Outcome | undefined)[];
  private readonly dependencies: Int8Array;
  private hasModules = false;

  constructor(
    readonly tree: KconfigTree,
    readonly assignments: readonly Assignment[],
  ) {
    this.outcomes = new Array<Outcome | undefined>(tree.symbolCount).fill(undefined);
    this.dependencies = new Int8Array(tree.entryCount).fill(-1);
    for (const assignment of assignments) this.wish(assignment);
    this.hasModules = tree.modules !== undefined && this.of(tree.modules).level !== N;
    for (const symbol of tree.order) this.of(symbol);
  }

  of(symbol: KconfigSymbol): Readonly<Outcome> {
    return this.outcomes[symbol.id] ?? this.settle(symbol);
  }

  /** A condition that is absent holds. `m` is what a bare `m` in a condition counts as. */
  evaluate(expression: Expression | undefined, m: Tristate = this.hasModules ? M : N): Tristate {
    if (!expression) return Y;
    switch (expression.kind) {
      case 'symbol':
        return expression === this.tree.conditionalM ? m : this.of(expression).level;
      case 'not':
        return Y - this.evaluate(expression.operand, m);
      case '&&':
        return Math.min(this.evaluate(expression.left, m), this.evaluate(expression.right, m));
      case '||':
        return Math.max(this.evaluate(expression.left, m), this.evaluate(expression.right, m));
      default: {
        const { left, kind, right } = expression;
        return holds({ text: this.of(left).text, type: left.type }, kind, {
          text: this.of(right).text,
          type: right.type,
        })
          ? Y
          : N;
      }
    }
  }

  /** How far the dependencies of an entry, and of the blocks around it, are met. */
  dependencyOf(entry: Entry): Tristate {
    const known = this.dependencies[entry.id] ?? -1;
    if (known >= 0) return known;
    const { parent } = entry;
    const outer = !parent ? Y : parent.symbol ? this.of(parent.symbol).level : this.dependencyOf(parent);
    return (this.dependencies[entry.id] = outer === N ? N : Math.min(outer, this.evaluate(entry.dependsOn)));
  }

  /** The most that the dependencies of any of its definitions allow. As in Linux, one that has none does not count. */
  ceilingOf(symbol: KconfigSymbol): Tristate {
    const levels = symbol.entries.filter(hasCondition).map((entry) => this.dependencyOf(entry));
    return levels.length === 0 ? Y : this.fit(symbol, Math.max(...levels));
  }

  /** How far a property counts. For `select` and `imply`, this is the value that they ask for. */
  strengthOf({ kind, entry, condition }: Property): Tristate {
    const own = kind === 'select' || kind === 'imply' ? this.evaluate(entry.symbol) : Y;
    return own === N ? N : Math.min(own, this.dependencyOf(entry), this.evaluate(condition));
  }

  /** The first property of this kind that counts. */
  active(symbol: KconfigSymbol, kind: 'default' | 'range'): Property | undefined {
    for (const entry of symbol.entries) {
      if (this.dependencyOf(entry) === N) continue;
      for (const property of entry.properties)
        if (property.kind === kind && this.strengthOf(property) !== N) return property;
    }
    return undefined;
  }

  /** The most that any `select`, or any `imply`, asks of it. */
  raisedTo(symbol: KconfigSymbol, kind: 'select' | 'imply'): Tristate {
    if (symbol.choice) return N;
    let level = N;
    for (const property of symbol.raisedBy)
      if (property.kind === kind) level = Math.max(level, this.strengthOf(property));
    return this.fit(symbol, level);
  }

  /** What the defaults of a bool or a tristate give. */
  defaultLevel(symbol: KconfigSymbol): Tristate {
    const property = this.active(symbol, 'default');
    return property ? Math.min(this.evaluate(property.value), this.strengthOf(property)) : N;
  }

  /** What the defaults of a string or a number give, before any range. */
  defaultText(symbol: KconfigSymbol): string | undefined {
    const value = this.active(symbol, 'default')?.value;
    if (value?.kind !== 'symbol') return undefined;
    // Linux gives `n` for any bool or tristate option here.
    return isLogical(value.type) && !value.isConstant ? 'n' : this.of(value).text;
  }

  /** The member that a choice takes when none is asked for, and the `default` that names it, if one does. */
  defaultMember(choice: KconfigSymbol): { member: KconfigSymbol; property?: Property } | undefined {
    for (const property of choice.entries.flatMap(({ properties }) => properties)) {
      const member = property.value;
      if (member.kind === 'symbol' && this.strengthOf(property) !== N && this.visibilityOf(member) !== N)
        return { member, property };
    }
    const member = choice.members?.find((candidate) => this.visibilityOf(candidate) !== N);
    return member && { member };
  }

  rangeOf(symbol: KconfigSymbol): Range | undefined {
    const property = symbol.type === 'int' || symbol.type === 'hex' ? this.active(symbol, 'range') : undefined;
    if (property?.value.kind !== 'symbol' || !property.upperBound) return undefined;
    return { low: property.value, high: property.upperBound, property };
  }

  /** The bound that a value lies beyond, if it is out of the symbol's range. */
  boundPassed(symbol: KconfigSymbol, text: string): KconfigSymbol | undefined {
    const range = this.rangeOf(symbol);
    if (!range) return undefined;
    const base = symbol.type === 'hex' ? 'hex' : 'int';
    const limit = (bound: KconfigSymbol): bigint =>
      leadingNumber(this.of(bound).text, bound.type === 'int' || bound.type === 'hex' ? bound.type : base);
    const number = leadingNumber(text, base);
    return number < limit(range.low) ? range.low : number > limit(range.high) ? range.high : undefined;
  }

  /** The nearest value within the symbol's range. */
  clamp(symbol: KconfigSymbol, text: string): string {
    const bound = this.boundPassed(symbol, text);
    return bound ? this.of(bound).text : text;
  }

  /** Makes `m` into `y` for a symbol that cannot be a module. */
  fit(symbol: KconfigSymbol, level: Tristate): Tristate {
    return level === M && (symbol.type !== 'tristate' || !this.hasModules) ? Y : level;
  }

  private wish(assignment: Assignment): void {
    const symbol = this.tree.symbols.get(assignment.name);
    const value = symbol?.type && valueFor(symbol.type, assignment.text);
    if (!symbol || value === undefined) return;
    this.wishes.set(symbol, { value, assignment });
    const { choice } = symbol;
    if (!choice) return;
    if (value === 'y') this.wishes.set(choice, { value: symbol.name, assignment });
    const mode = this.choiceModes.get(choice) ?? N;
    if (value === 'm' && mode === Y) this.contradicted.add(choice);
    this.choiceModes.set(choice, this.contradicted.has(choice) ? N : Math.max(mode, levelOf(value)));
  }

  private visibilityOf(symbol: KconfigSymbol): Tristate {
    const mode = symbol.choice && this.of(symbol.choice).level;
    if (mode === M && symbol.type !== 'tristate') return N;
    let visibility = N;
    for (const entry of symbol.entries) {
      if (entry.prompt === undefined) continue;
      let level = this.dependencyOf(entry);
      if (level === N) continue;
      level = Math.min(level, this.evaluate(entry.promptCondition));
      for (let block = entry.parent; block; block = block.parent) {
        if (block.visibleIf) level = Math.min(level, this.evaluate(block.visibleIf));
      }
      // What can only be a module is no candidate for the one built-in member.
      if (!(mode === Y && level === M && symbol.type === 'tristate')) visibility = Math.max(visibility, level);
    }
    return this.fit(symbol, visibility);
  }

  private settle(symbol: KconfigSymbol): Outcome {
    // The choice comes first, since it looks at its members' prompts.
    if (symbol.choice) this.of(symbol.choice);
    const outcome: Outcome = { level: N, text: '', visibility: N, floor: N, isSaved: false, selection: undefined };
    this.outcomes[symbol.id] = outcome;
    if (symbol.isConstant || !symbol.type) {
      outcome.text = symbol.name;
      if (symbol.type) outcome.level = levelOf(symbol.name);
      return outcome;
    }
    outcome.visibility = this.visibilityOf(symbol);
    outcome.isSaved = outcome.visibility !== N;
    const wish = outcome.visibility === N ? undefined : this.wishes.get(symbol)?.value;
    if (symbol.members) this.settleChoice(symbol, outcome, wish);
    else if (isLogical(symbol.type)) this.settleLevel(symbol, outcome, wish);
    else this.settleText(symbol, outcome, wish);
    if (symbol.members || symbol.variable !== undefined) outcome.isSaved = false;
    return outcome;
  }

  private settleChoice(choice: KconfigSymbol, outcome: Outcome, wish: string | undefined): void {
    const mode = Math.max(this.choiceModes.get(choice) ?? N, choice.isOptional ? N : M);
    outcome.level = this.fit(choice, Math.min(mode, outcome.visibility));
    if (outcome.level === Y) {
      const wanted = wish === undefined ? undefined : this.tree.symbols.get(wish);
      outcome.selection = wanted && this.visibilityOf(wanted) !== N ? wanted : this.defaultMember(choice)?.member;
      if (!outcome.selection) outcome.level = N;
    }
    outcome.text = letterOf(outcome.level);
  }

  private settleLevel(symbol: KconfigSymbol, outcome: Outcome, wish: string | undefined): void {
    let level: Tristate;
    outcome.floor = this.raisedTo(symbol, 'select');
    if (symbol.choice && outcome.visibility === Y) level = this.of(symbol.choice).selection === symbol ? Y : N;
    else if (wish !== undefined) level = Math.min(levelOf(wish), outcome.visibility);
    else {
      level = this.defaultLevel(symbol);
      const implied = this.raisedTo(symbol, 'imply');
      if (level !== N || implied !== N || outcome.floor !== N) outcome.isSaved = true;
      if (implied !== N) level = Math.min(Math.max(level, implied), this.ceilingOf(symbol));
    }
    outcome.level = this.fit(symbol, Math.max(level, outcome.floor));
    outcome.text = letterOf(outcome.level);
  }

  private settleText(symbol: KconfigSymbol, outcome: Outcome, wish: string | undefined): void {
    const text = wish !== undefined && !this.boundPassed(symbol, wish) ? wish : this.defaultText(symbol);
    if (text !== undefined) outcome.isSaved = true;
    outcome.text = this.clamp(symbol, text ?? emptyValue(symbol));
  }
}
