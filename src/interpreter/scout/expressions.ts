import type * as ast from '../../parser/ast.js';
import { NOT_YET_KNOWN } from '../../toolchain/checks/scheduler.js';
import { fillTemplate, formatValue, parseTemplate } from '../../values/format.js';
import { applyOperator, applyUnary, itemOf } from '../../values/operators.js';
import { isDict, isList, type Dict, type List, type Value } from '../../values/value.js';
import { ConfigurationData } from '../configure/configuration-data.js';
import { callFunction, callMethod } from '../dispatch.js';
import { WrittenCall } from '../language/call-site.js';
import { VARIABLE_NAME } from '../language/expressions.js';
import { receiverFor } from '../language/primitives/receiver.js';
import type { Variables } from '../language/variables.js';
import type { Scope } from '../scope.js';
import { isHarmless, likelyAnswer } from './methods.js';

/** A value that the scout expects, or `undefined` where it cannot tell. */
export type Guess = Value | undefined;

/** After these, files may have changed, and so every guess is dropped. */
const CHANGES_FILES = /^(?:configure_file|run_command|subproject|project|run)$/;
/** On a wrong path a value could grow without end, and no check needs one this long. */
const LONGEST_VALUE = 100_000;

/** What is left of `room` after the items of a value. A shared part counts each time, as `[a, a]` doubles any walk. */
function roomAfter(value: Value, room: number): number {
  let left = room - 1;
  if (!isList(value) && !isDict(value)) return left;
  for (const item of value.values()) {
    left = roomAfter(item, left);
    if (left < 0) break;
  }
  return left;
}

function ifSmall<T extends List | Dict>(container: T): T | undefined {
  return roomAfter(container, LONGEST_VALUE) < 0 ? undefined : container;
}

function bounded(value: Guess): Guess {
  return (typeof value === 'string' || isList(value)) && value.length > LONGEST_VALUE ? undefined : value;
}

/** Works out expressions as the evaluator would, in a shadow of its project. A fault only makes a value unknown. */
export class ScoutExpressions {
  /** Whether it has met a call past which guessing is no use. */
  isAtBarrier = false;
  /** Counts the expressions that it has looked at. */
  steps = 0;
  /** The variables that it has set, laid over the evaluator's. */
  private readonly own = new Map<string, Guess>();

  constructor(
    private readonly shadow: Scope,
    private readonly variables: Variables,
  ) {}

  set(name: string, value: Guess): void {
    this.own.set(name, value instanceof ConfigurationData ? value.copy() : bounded(value));
  }

  guess(node: ast.Expression): Guess {
    this.steps++;
    if (this.isAtBarrier) return undefined;
    try {
      return bounded(this.evaluate(node));
    } catch {
      // Not even a bug may end setup from a path that it might never take. If it does, the evaluator meets the fault.
      return undefined;
    }
  }

  private variable(name: string): Guess {
    if (this.own.has(name)) return this.own.get(name);
    const value = this.variables.peek(name);
    if (!(value instanceof ConfigurationData)) return value;
    this.set(name, value);
    return this.own.get(name);
  }

  private evaluate(node: ast.Expression): Guess {
    switch (node.kind) {
      case 'string':
        return node.format ? this.formatString(node.value) : node.value;
      case 'integer':
      case 'boolean':
        return node.value;
      case 'identifier':
        return this.variable(node.name);
      case 'array':
        return this.list(node.items);
      case 'dict':
        return this.dict(node.entries.map(({ key, value }) => [this.guess(key), this.guess(value)]));
      case 'parenthesized':
        return this.guess(node.inner);
      case 'index': {
        const [container, index] = [this.guess(node.receiver), this.guess(node.index)];
        return container === undefined || index === undefined ? undefined : itemOf(container, index);
      }
      case 'unary': {
        const operand = this.guess(node.operand);
        return operand === undefined ? undefined : applyUnary(node.operator, operand);
      }
      case 'ternary': {
        const condition = this.guess(node.condition);
        return typeof condition === 'boolean' ? this.guess(condition ? node.whenTrue : node.whenFalse) : undefined;
      }
      case 'binary':
        return this.binary(node);
      case 'assignment':
        return this.assign(node);
      case 'call':
        return this.call(node);
      case 'method':
        return this.method(node);
      default:
        return undefined;
    }
  }

  private list(nodes: readonly ast.Expression[]): List | undefined {
    const guesses = nodes.map((node) => this.guess(node));
    return guesses.every((guess) => guess !== undefined) ? ifSmall(guesses) : undefined;
  }

  private dict(entries: readonly (readonly [Guess, Guess])[]): Dict | undefined {
    const dict = new Map<string, Value>();
    for (const [key, value] of entries) {
      if (typeof key !== 'string' || value === undefined) return undefined;
      if (key !== 'kwargs') dict.set(key, value);
      else if (isDict(value)) for (const [name, item] of value) dict.set(name, item);
    }
    return ifSmall(dict);
  }

  private formatString(template: string): string {
    return fillTemplate(parseTemplate(template, VARIABLE_NAME), (name) => {
      const value = this.variable(name);
      if (value === undefined || typeof value === 'object') throw NOT_YET_KNOWN;
      return formatValue(value);
    });
  }

  private binary({ first, steps }: ast.Binary): Guess {
    let left = this.guess(first);
    for (const { operator, operand } of steps) {
      if (operator === 'and' || operator === 'or') {
        if (left !== (operator === 'and')) return typeof left === 'boolean' ? left : undefined;
        left = this.guess(operand);
      } else {
        const right = this.guess(operand);
        left = left === undefined || right === undefined ? undefined : bounded(applyOperator(operator, left, right));
      }
    }
    return left;
  }

  private assign({ target, operator, value: source }: ast.Assignment): undefined {
    const value = this.guess(source);
    const earlier = operator === '+=' ? this.variable(target.name) : undefined;
    this.set(target.name, operator === '=' ? value : undefined);
    if (earlier !== undefined && value !== undefined) this.set(target.name, applyOperator('+', earlier, value));
  }

  private argumentsOf(node: ast.Arguments): readonly [List, Dict] | undefined {
    const positional = this.list(node.positional);
    const keywords = this.dict(node.keywords.map(({ key, value }) => [key.name, this.guess(value)]));
    return positional && keywords && !this.isAtBarrier ? [positional, keywords] : undefined;
  }

  private call(node: ast.FunctionCall): Guess {
    const { name } = node.callee;
    const given = this.argumentsOf(node);
    if (CHANGES_FILES.test(name)) this.isAtBarrier = true;
    if (!given) return undefined;
    if (this.shadow.build.functions.has(name)) return callFunction(this.shadow, new WrittenCall(node), name, ...given);
    const [variable, other] = given[0];
    if (typeof variable !== 'string') return undefined;
    if (name === 'set_variable') this.set(variable, other);
    const isSet = this.own.has(variable) || this.variables.has(variable);
    if (name === 'get_variable') return isSet ? this.variable(variable) : other;
    return name === 'is_variable' ? isSet : undefined;
  }

  private method(node: ast.MethodCall): Guess {
    const { name } = node.callee;
    const receiver = this.guess(node.receiver);
    const given = this.argumentsOf(node);
    if (CHANGES_FILES.test(name)) this.isAtBarrier = true;
    if (receiver === undefined || !given || !isHarmless(receiver, name)) return undefined;
    // Configuration data from inside an array or a dictionary is still the evaluator's.
    const isShared = receiver instanceof ConfigurationData && node.receiver.kind !== 'identifier';
    try {
      return callMethod(
        this.shadow,
        new WrittenCall(node),
        receiverFor(isShared ? receiver.copy() : receiver),
        name,
        ...given,
      );
    } catch (error) {
      if (error !== NOT_YET_KNOWN) throw error;
      return likelyAnswer(name, given[0], this.shadow.build.toolchains.scheduler.isDoubting);
    }
  }
}
