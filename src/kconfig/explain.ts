import { emptyValue, type Configuration } from './configuration.js';
import { forEachSymbol, printExpression, quote, spell, termsOf } from './expression.js';
import {
  isLogical,
  letterOf,
  M,
  N,
  Y,
  type Entry,
  type Expression,
  type KconfigSymbol,
  type Place,
  type Property,
  type Tristate,
} from './model.js';

/** One cause of a symbol's value. */
export interface Reason {
  readonly message: string;
  readonly place: Place | undefined;
  /** The symbols whose own values lie behind it. */
  readonly causes: readonly KconfigSymbol[];
}

function definedIn(expression: Expression | undefined): KconfigSymbol[] {
  const symbols = new Set<KconfigSymbol>();
  forEachSymbol(expression, (symbol) => symbol.entries.length > 0 && symbols.add(symbol));
  return [...symbols];
}

function reason(message: string, place: Place | undefined, ...behind: (Expression | undefined)[]): Reason {
  return { message, place, causes: behind.flatMap(definedIn) };
}

/** Says why symbols have the values that they have. */
export class Explainer {
  constructor(private readonly configuration: Configuration) {}

  /** The value, as a person would write it. */
  valueOf(symbol: KconfigSymbol): string {
    const { text, isSaved } = this.configuration.of(symbol);
    if (!isSaved && !isLogical(symbol.type) && symbol.variable === undefined) return 'without a value';
    return symbol.type === 'string' ? quote(text) : text;
  }

  /** What set the value, or keeps it off. */
  reasonsFor(symbol: KconfigSymbol): Reason[] {
    const { configuration } = this;
    const { visibility, level, text } = configuration.of(symbol);
    const wish = configuration.wishes.get(symbol);
    const selects = this.raises(symbol, 'select');
    if (wish && visibility !== N && wish.value === text) {
      return [reason('it is set here', wish.assignment), ...selects, ...this.agreeing(symbol)];
    }
    const isRefused = wish !== undefined && wish.value !== text;
    const refused = isRefused ? [reason(`this line asks for ${wish.value}, to no effect`, wish.assignment)] : [];
    const hidden = visibility === N && level === N ? this.hiddenBy(symbol, M) : [];
    const obstacles = isRefused ? this.obstaclesTo(symbol, wish.value) : hidden;
    const origin =
      symbol.choice && visibility === Y ? this.choiceReasons(symbol.choice) : [...selects, ...this.defaults(symbol)];
    const reasons = [...refused, ...obstacles, ...origin];
    return reasons.filter(
      (one, index) =>
        reasons.findIndex((other) => other.message === one.message && other.place === one.place) === index,
    );
  }

  /** What keeps a symbol from taking a value that a line asks for. */
  obstaclesTo(symbol: KconfigSymbol, value: string): Reason[] {
    const { configuration } = this;
    const { visibility, floor, level } = configuration.of(symbol);
    if (!isLogical(symbol.type)) return visibility === N ? this.hiddenBy(symbol, M) : this.ranges(symbol, value);
    const wanted = 'nmy'.indexOf(value);
    if (floor > wanted) return this.raises(symbol, 'select');
    if (visibility === N || visibility < wanted) return this.hiddenBy(symbol, visibility === N ? M : Y);
    if (symbol.choice && visibility === Y) return this.choiceReasons(symbol.choice);
    const { modules } = configuration.tree;
    if (wanted !== M || level !== Y) return [];
    return [
      modules
        ? reason(`m needs ${this.show(modules)}`, modules.entries[0], modules)
        : reason("m needs a symbol marked 'modules', and there is none", symbol.entries[0]),
    ];
  }

  /** The dependencies that are below a level, in all of its definitions. */
  unmetDependencies(symbol: KconfigSymbol, level: Tristate): Reason[] {
    return symbol.entries.flatMap((entry) => this.unmetAround(entry, level));
  }

  /** The `select` or `imply` lines that act on it. */
  raises(symbol: KconfigSymbol, kind: 'select' | 'imply'): Reason[] {
    if (symbol.choice) return [];
    return symbol.raisedBy
      .filter((property) => property.kind === kind && this.configuration.strengthOf(property) !== N)
      .map((property) => this.raise(property, kind === 'select' ? 'selects it' : 'implies it'));
  }

  /** A whole `.config` has a line for every option, so what first gave the value is worth naming too. */
  private agreeing(symbol: KconfigSymbol): Reason[] {
    const { configuration } = this;
    const { level, text } = configuration.of(symbol);
    if (symbol.choice) return level === N ? this.choiceReasons(symbol.choice) : [];
    const active = configuration.active(symbol, 'default');
    const byDefault = isLogical(symbol.type)
      ? letterOf(configuration.fit(symbol, configuration.defaultLevel(symbol)))
      : configuration.defaultText(symbol);
    return active && byDefault === text ? [reason(`that is also its default${this.conditionOf(active)}`, active)] : [];
  }

  private raise(property: Property, verb: string): Reason {
    const { symbol } = property.entry;
    return reason(`${symbol ? this.show(symbol) : 'a line'} ${verb}${this.conditionOf(property)}`, property, symbol);
  }

  private show(expression: Expression): string {
    return printExpression(expression, (symbol) => {
      if (symbol.isConstant || (!symbol.type && /^-?(\d+|0x[\da-f]+)$/i.test(symbol.name))) return spell(symbol);
      return `${spell(symbol)} [${symbol.type ? `=${this.configuration.of(symbol).text}` : 'undefined'}]`;
    });
  }

  private conditionOf({ condition }: Property): string {
    return condition ? ` if ${this.show(condition)}` : '';
  }

  private unmet(words: string, condition: Expression | undefined, place: Place, level: Tristate): Reason[] {
    return termsOf(condition)
      .filter((term) => this.configuration.evaluate(term) < level)
      .map((term) => reason(`${words} ${this.show(term)}`, place, term));
  }

  private unmetAround(entry: Entry, level: Tristate): Reason[] {
    const reasons: Reason[] = [];
    for (let block: Entry | undefined = entry; block; block = block.parent) {
      const words =
        block === entry ? 'it depends on' : block.kind === 'if' ? "it is inside 'if'" : `its ${block.kind} depends on`;
      reasons.push(...this.unmet(words, block.dependsOn, block, level));
    }
    return reasons;
  }

  private hiddenBy(symbol: KconfigSymbol, level: Tristate): Reason[] {
    const prompted = symbol.entries.filter(({ prompt }) => prompt !== undefined);
    if (prompted.length === 0) {
      return [
        reason('it has no prompt, so no configuration file can set it', symbol.entries[0]),
        ...this.unmetDependencies(symbol, level),
      ];
    }
    const reasons = prompted.flatMap((entry) => {
      const found = [
        ...this.unmetAround(entry, level),
        ...this.unmet('its prompt needs', entry.promptCondition, entry, level),
      ];
      for (let block = entry.parent; block; block = block.parent) {
        found.push(...this.unmet('its menu is visible only with', block.visibleIf, block, level));
        if (block.kind === 'choice')
          found.push(...this.unmet('the prompt of its choice needs', block.promptCondition, block, level));
      }
      return found;
    });
    const { choice } = symbol;
    if (reasons.length > 0 || !choice) return reasons;
    return [reason(`its choice is ${letterOf(this.configuration.of(choice).level)}`, choice.entries[0])];
  }

  private choiceReasons(choice: KconfigSymbol): Reason[] {
    const { configuration } = this;
    const { selection } = configuration.of(choice);
    if (!selection) return [];
    const wish = configuration.wishes.get(choice);
    const taken = `its choice takes one member, and has ${selection.name}`;
    if (wish?.value === selection.name) return [reason(`${taken}, which is set here`, wish.assignment)];
    const property = configuration.defaultMember(choice)?.property;
    if (!property) return [reason(`${taken}, the first that is visible`, choice.entries[0])];
    return [reason(`${taken} by default${this.conditionOf(property)}`, property, property.condition)];
  }

  private ranges(symbol: KconfigSymbol, value: string): Reason[] {
    const range = this.configuration.rangeOf(symbol);
    if (!range || !this.configuration.boundPassed(symbol, value)) return [];
    const { low, high, property } = range;
    return [
      reason(
        `${value || 'no value'} is outside its range, ${this.show(low)} to ${this.show(high)}${this.conditionOf(property)}`,
        property,
        low,
        high,
      ),
    ];
  }

  private defaults(symbol: KconfigSymbol): Reason[] {
    const { configuration } = this;
    const { visibility, level } = configuration.of(symbol);
    if (visibility !== N && configuration.wishes.has(symbol) && isLogical(symbol.type)) return [];
    const active = configuration.active(symbol, 'default');
    const reasons = this.raises(symbol, 'imply');
    if (active) {
      const message = `its default is ${this.show(active.value)}${this.conditionOf(active)}`;
      reasons.push(reason(message, active, active.value, active.condition));
    }
    if (!isLogical(symbol.type))
      reasons.push(...this.ranges(symbol, configuration.defaultText(symbol) ?? emptyValue(symbol)));
    if (reasons.length > 0 || level !== N || configuration.ceilingOf(symbol) === N) return reasons;
    const idle = symbol.entries.flatMap(({ properties }) => properties).filter(({ kind }) => kind === 'default');
    return [
      reason('nothing sets it, and no default applies', symbol.entries[0]),
      ...idle.flatMap((property) =>
        this.unmet(`the default ${printExpression(property.value)} needs`, property.condition, property, M),
      ),
      ...(visibility === N ? symbol.raisedBy : []).map((property) => ({
        ...this.raise(property, `could ${property.kind} it`),
        causes: [],
      })),
    ];
  }
}

/** The reasons for a value, each followed by those for the values behind it. No symbol is explained twice. */
export function traceReasons(
  explainer: Explainer,
  symbol: KconfigSymbol,
  maxDepth: number,
): { depth: number; subject: KconfigSymbol; reason: Reason }[] {
  const seen = new Set([symbol]);
  const trace = (subject: KconfigSymbol, depth: number): ReturnType<typeof traceReasons> =>
    explainer.reasonsFor(subject).flatMap((reason) => {
      const causes = depth < maxDepth ? reason.causes.filter((cause) => !seen.has(cause) && seen.add(cause)) : [];
      return [{ depth, subject, reason }, ...causes.flatMap((cause) => trace(cause, depth + 1))];
    });
  return trace(symbol, 0);
}
