import { join } from 'node:path';
import type { Host } from '../../host/host.js';
import type { Expression, FunctionCall, Statement } from '../../parser/ast.js';
import { parseBuildFile } from './build-file.js';

/** A value that can be told without running anything. */
type Constant = string | boolean | undefined | readonly Constant[];

export function innerParts(item: Statement): readonly Statement[] {
  switch (item.kind) {
    case 'array':
      return item.items;
    case 'dict':
      return item.entries.map(({ value }) => value);
    case 'call':
      return [...item.positional, ...item.keywords.map(({ value }) => value)];
    case 'method':
      return [item.receiver, ...item.positional, ...item.keywords.map(({ value }) => value)];
    case 'index':
      return [item.receiver, item.index];
    case 'parenthesized':
      return [item.inner];
    case 'unary':
      return [item.operand];
    case 'binary':
      return [item.first, ...item.steps.map(({ operand }) => operand)];
    case 'ternary':
      return [item.condition, item.whenTrue, item.whenFalse];
    case 'assignment':
      return [item.value];
    case 'if':
      return [...item.branches.flatMap(({ condition, body }) => [condition, ...body]), ...(item.otherwise ?? [])];
    case 'foreach':
      return [item.items, ...item.body];
    default:
      return [];
  }
}

/** As `innerParts`, but it unrolls a chain of method calls and indexes, which nests as deep as it is long. */
function flatParts(item: Statement): readonly Statement[] {
  const links: (readonly Statement[])[] = [];
  let at = item;
  for (; at.kind === 'method' || at.kind === 'index'; at = at.receiver) links.push(innerParts(at).slice(1));
  return at === item ? innerParts(item) : [at, ...links.reverse().flat()];
}

function strings(value: Constant): string[] {
  if (typeof value === 'object') return value.flatMap(strings);
  return typeof value === 'string' ? [value] : [];
}

/** Follows literals, variables, `+` on strings and `subdir()` through every branch. */
class Scanner {
  readonly found: object[] = [];
  private readonly variables = new Map<string, Constant>();
  private readonly visited = new Set<string>();

  constructor(private readonly host: Host) {}

  scanFolder(folder: string, conditional: boolean): void {
    const path = this.host.realPath(join(folder, 'meson.build'));
    if (this.visited.has(path)) return;
    this.visited.add(path);
    for (const statement of parseBuildFile(this.host, path).ast.statements) this.scan(statement, folder, conditional);
  }

  private scan(item: Statement, folder: string, conditional: boolean): void {
    const branches = item.kind === 'if' || item.kind === 'foreach' || item.kind === 'ternary';
    for (const part of flatParts(item)) this.scan(part, folder, conditional || branches);
    if (item.kind === 'assignment') {
      this.variables.set(item.target.name, item.operator === '=' ? this.constant(item.value) : undefined);
    }
    if (item.kind !== 'call') return;
    const name = this.constant(item.positional[0]);
    if (typeof name !== 'string') return;
    if (item.callee.name === 'dependency' && name !== '') this.found.push(this.describe(item, name, conditional));
    if (item.callee.name === 'subdir' && this.host.status(join(folder, name, 'meson.build'))) {
      this.scanFolder(join(folder, name), conditional);
    }
  }

  private describe({ keywords }: FunctionCall, name: string, conditional: boolean): object {
    const keyword = (wanted: string): Expression | undefined => keywords.find(({ key }) => key.name === wanted)?.value;
    return {
      name,
      required: keyword('required') === undefined || this.constant(keyword('required')) === true,
      version: strings(this.constant(keyword('version'))),
      has_fallback: keyword('fallback') !== undefined,
      conditional,
    };
  }

  private constant(item: Expression | undefined): Constant {
    switch (item?.kind) {
      case 'string':
        return item.format ? undefined : item.value;
      case 'boolean':
        return item.value;
      case 'identifier':
        return this.variables.get(item.name);
      case 'parenthesized':
        return this.constant(item.inner);
      case 'array':
        return item.items.map((member) => this.constant(member));
      case 'binary': {
        const parts = [item.first, ...item.steps.map(({ operand }) => operand)].map((part) => this.constant(part));
        const joins = item.steps.every(({ operator }) => operator === '+');
        return joins && parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
      }
      default:
        return undefined;
    }
  }
}

/** The calls of `dependency()` in a project's build files, whether or not a build would reach them. */
export function scanDependencies(host: Host, sourceDir: string): object[] {
  const scanner = new Scanner(host);
  scanner.scanFolder(sourceDir, false);
  return scanner.found;
}
