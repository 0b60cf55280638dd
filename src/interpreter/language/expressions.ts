import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { withinLimits } from '../../values/extent.js';
import { fillTemplate, parseTemplate } from '../../values/format.js';
import { methodsOf } from '../../values/signature.js';
import { BuildObject, DISABLER, isDict, isList, typeNameOf, type List, type Value } from '../../values/value.js';
import type { Scope } from '../scope.js';
import { VersionWarnings } from '../version-warnings.js';
import { Budget } from './budget.js';
import { compileAccess, compileCall } from './calls.js';
import { isLiteral, located, noValue, type Cell, type Code, type Compiler } from './code.js';
import { compileDict, compileDictAddition } from './dicts.js';
import { compileBinary, compileOperator, compileUnary, givesBool } from './operations.js';
import { printValue } from './printing.js';
import type { Variables } from './variables.js';
import { isMesonVersionCall, VersionGuard } from './version-guard.js';

export const VARIABLE_NAME = /^[a-zA-Z_]\w*$/;

function mayGiveNone(node: ast.Expression): boolean {
  if (node.kind === 'parenthesized') return mayGiveNone(node.inner);
  if (node.kind === 'ternary') return mayGiveNone(node.whenTrue) || mayGiveNone(node.whenFalse);
  return node.kind === 'call' || node.kind === 'method' || node.kind === 'assignment';
}

/** An object that its methods change, such as `cfg_data`, has a `copy()` of its own, and each variable gets a copy. */
function forVariable(value: Value): Value {
  if (!(value instanceof BuildObject) || !('copy' in value) || methodsOf(value).has('copy')) return value;
  return (value as BuildObject & { copy(): BuildObject }).copy();
}

function run(code: Code): Value {
  return code();
}

function notACondition(value: Value, span: Span): BuildError {
  const askable = value instanceof BuildObject && ['found', 'enabled'].find((name) => methodsOf(value).has(name));
  return new BuildError(`a condition must be bool, not ${typeNameOf(value)}`, {
    span,
    notes: askable ? [`did you mean to call ${askable}() on it?`] : [],
  });
}

/** Compiles the expressions of one project. */
export class Expressions implements Compiler {
  readonly versionGuard = new VersionGuard();
  readonly warnings: VersionWarnings;
  readonly budget: Budget;

  constructor(
    readonly scope: Scope,
    private readonly variables: Variables,
  ) {
    this.warnings = scope.state.get(VersionWarnings);
    this.budget = scope.build.state.get(Budget);
  }

  /** The code gives `undefined` for an assignment, and for a call that has no result. */
  compile(node: ast.Expression): Code<Value | undefined> {
    switch (node.kind) {
      case 'string':
      case 'integer':
      case 'boolean': {
        if (node.kind === 'string' && node.format) return this.formatString(node);
        const { value } = node;
        return () => value;
      }
      case 'identifier': {
        const slot = this.variables.slot(node.name);
        return () => slot.read() ?? this.unknownVariable(node);
      }
      case 'method':
      case 'index':
        return compileAccess(this, node, false);
      case 'call':
        return compileCall(this, node);
      case 'binary':
        return compileBinary(this, node);
      case 'unary':
        return compileUnary(this, node);
      case 'assignment':
        return node.operator === '=' ? this.assignment(node) : this.addition(node);
      case 'array':
        return this.array(node);
      case 'dict':
        return compileDict(this, node);
      case 'ternary':
        return this.ternary(node);
      case 'parenthesized':
        return this.compile(node.inner);
      case 'invalid':
        return () => {
          throw new BuildError(node.message, { span: node.span });
        };
    }
  }

  value(node: ast.Expression): Code {
    if (node.kind === 'method') return compileAccess(this, node, true) as Code;
    const code = this.compile(node);
    return mayGiveNone(node) ? () => code() ?? noValue(node) : (code as Code);
  }

  values(nodes: readonly ast.Expression[]): Code<List> {
    if (nodes.every(isLiteral)) {
      const literals = nodes.map((node) => node.value);
      return () => literals;
    }
    const members = nodes.map((node) => this.value(node));
    return () => members.map(run);
  }

  borrowed(node: ast.Expression): Code {
    if (node.kind !== 'identifier') return this.value(node);
    const slot = this.variables.slot(node.name);
    return () => slot.value ?? this.unknownVariable(node);
  }

  cell(node: ast.Expression): Cell {
    if (node.kind === 'identifier') return this.variables.slot(node.name);
    return { value: isLiteral(node) ? node.value : undefined };
  }

  condition(node: ast.Expression): Code {
    const code = this.compile(node);
    if (givesBool(node)) return code as Code;
    return () => {
      const value = code();
      if (typeof value === 'boolean' || value === DISABLER) return value;
      throw notACondition(value ?? noValue(node), node.span);
    };
  }

  private unknownVariable({ name, span }: Pick<ast.Identifier, 'name' | 'span'>): never {
    throw this.variables.unknown(name).locate(span);
  }

  private array({ items, span }: ast.ArrayLiteral): Code {
    const code = this.values(items);
    return () => {
      const values = code();
      this.budget.made(values.length);
      return withinLimits(values, span);
    };
  }

  private ternary(node: ast.Ternary): Code<Value | undefined> {
    const condition = this.condition(node.condition);
    const whenTrue = this.compile(node.whenTrue);
    const whenFalse = this.compile(node.whenFalse);
    return () => {
      const holds = condition();
      return holds === true ? whenTrue() : holds === false ? whenFalse() : DISABLER;
    };
  }

  private formatString({ value, multiline, span }: ast.StringLiteral): Code {
    const template = parseTemplate(value, VARIABLE_NAME);
    const textOf = (name: string): string => {
      const item = this.variables.peek(name) ?? this.unknownVariable({ name, span });
      if (typeof item !== 'object') return String(item);
      if (isList(item) || isDict(item)) this.warnings.newFeature('an array or dict in a format string', '1.3.0', span);
      return printValue(item, this.scope, span);
    };
    const noteUse = this.warnings.watchFeature('a format string', '0.58.0', span);
    return () => {
      if (multiline) this.warnings.newFeature('a format string in three quotes', '0.63.0', span);
      noteUse();
      try {
        const text = fillTemplate(template, textOf);
        this.budget.made(text.length);
        return text;
      } catch (error) {
        throw located(error, span);
      }
    };
  }

  private assignment({ target, value: source }: ast.Assignment): Code<undefined> {
    const slot = this.variables.slot(target.name);
    const code = this.value(source);
    const { versionGuard } = this;
    const isVersion = isMesonVersionCall(source);
    return () => {
      const value = code();
      if (isVersion || versionGuard.hasAliases) versionGuard.noteAssignment(target.name, source);
      try {
        slot.write(typeof value === 'object' ? forVariable(value) : value);
      } catch (error) {
        throw located(error, target.span);
      }
    };
  }

  private addition({ target, value: source, span }: ast.Assignment): Code<undefined> {
    const slot = this.variables.slot(target.name);
    const code = source.kind === 'dict' ? compileDictAddition(this, source, slot) : this.value(source);
    const add = compileOperator(this, '+', span);
    const { versionGuard } = this;
    return () => {
      const value = code();
      if (value === undefined) return;
      if (versionGuard.hasAliases) versionGuard.noteAssignment(target.name, source);
      try {
        const left = slot.value ?? this.unknownVariable(target);
        if (typeof left !== 'object' || !slot.growth()?.extend(value)) slot.write(add(left, value), true);
      } catch (error) {
        throw located(error, target.span);
      }
    };
  }
}
