import { assertDepth, MAX_DEPTH } from '../../diagnostics/depth.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { counted } from '../../diagnostics/plural.js';
import type { Environment } from '../../host/host.js';
import type { Shell, ShellOutput } from './shell.js';

/** What the built-in functions need of the file that is being read. */
export interface MacroSite {
  fileName(): string;
  line(): number;
  info(text: string): void;
  warn(text: string): void;
}

export type AssignmentOperator = '=' | ':=' | '+=';

interface Variable {
  readonly text: string;
  readonly isRecursive: boolean;
}

const ARGUMENT_COUNTS: ReadonlyMap<string, number> = new Map([
  ['shell', 1],
  ['info', 1],
  ['warning-if', 2],
  ['error-if', 2],
  ['filename', 0],
  ['lineno', 0],
]);
/** The characters that all the references in a tree may give together. Each also counts its own, and `REFERENCE_COST`. */
export const MAX_EXPANDED_TEXT = 64 << 20;
const REFERENCE_COST = 32;
/** Stands in expanded text for output that nobody has needed yet. No file or variable can hold a NUL. */
const PENDING = /\0(\d+)\0/g;
const YES_OR_NO = /^\{ .*; \} >\/dev\/null 2>&1 && echo "?[yn]"? \|\| echo "?[yn]"?$/;

/** The index after the `)` that closes the `$(` at `start`. */
export function endOfReference(text: string, start: number): number {
  let depth = 0;
  for (let index = start + 1; index < text.length && text[index] !== '\n'; index++) {
    if (text[index] === '(') depth++;
    else if (text[index] === ')' && --depth === 0) return index + 1;
  }
  throw new BuildError("this '$(' has no ')' on its line");
}

function splitAtCommas(text: string): string[] {
  const parts: string[] = [];
  let [start, depth] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '(') depth++;
    else if (text[index] === ')') depth--;
    else if (text[index] === ',' && depth === 0) {
      parts.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, text.slice(start)];
}

/** The macro language: variables, functions and the environment. */
export class Macros {
  /** The variables of the environment that have been read. */
  readonly usedEnvironment = new Map<string, string>();
  private readonly variables = new Map<string, Variable>();
  private readonly expanding: string[] = [];
  private readonly outputs: ShellOutput[] = [];
  private depth = 0;
  private expanded = 0;

  constructor(
    private readonly env: Environment,
    private readonly shell: Shell,
    private readonly site: MacroSite,
  ) {}

  assign(name: string, operator: AssignmentOperator, text: string): void {
    const earlier = operator === '+=' ? this.variables.get(name) : undefined;
    const isRecursive = earlier?.isRecursive ?? operator !== ':=';
    const added = isRecursive ? text : this.expand(text);
    this.variables.set(name, { text: earlier ? `${earlier.text} ${added}` : added, isRecursive });
  }

  /** The result may stand for commands that are still running; `settle()` gives its text. */
  expand(text: string, args: readonly string[] = []): string {
    let result = '';
    let done = 0;
    for (let start; (start = text.indexOf('$(', done)) >= 0;) {
      const end = endOfReference(text, start);
      assertDepth(++this.depth - this.expanding.length, 'macros');
      const value = this.reference(text.slice(start + 2, end - 1), args);
      this.depth--;
      this.expanded += value.length + (end - start) + REFERENCE_COST;
      if (this.expanded > MAX_EXPANDED_TEXT) {
        throw new BuildError(`the macros of this tree expand to more than ${MAX_EXPANDED_TEXT >> 20} MiB`);
      }
      result += text.slice(done, start) + value;
      done = end;
    }
    return result + text.slice(done);
  }

  settle(expanded: string): string {
    if (!expanded.includes('\0')) return expanded;
    return expanded.replace(PENDING, (_, index: string) => this.outputs[Number(index)]?.wait() ?? '');
  }

  /** The command that an expansion stands for, if it can print only `y` or `n`. Parsing can go on without it. */
  pendingAnswer(expanded: string): ShellOutput | undefined {
    const output = /^\0\d+\0$/.test(expanded) ? this.outputs[Number(expanded.slice(1, -1))] : undefined;
    return output && YES_OR_NO.test(output.command) ? output : undefined;
  }

  environmentValue(name: string): string | undefined {
    const value = Object.hasOwn(this.env, name) ? this.env[name] : undefined;
    if (value !== undefined) this.usedEnvironment.set(name, value);
    return value;
  }

  private reference(body: string, outerArgs: readonly string[]): string {
    const passed = /^\d+$/.test(body) ? outerArgs[Number(body) - 1] : undefined;
    if (passed !== undefined) return passed;
    const [first = '', ...args] = splitAtCommas(body).map((part) => this.expand(part, outerArgs));
    const name = this.settle(first);
    const variable = this.variables.get(name);
    if (variable) return variable.isRecursive ? this.call(name, variable.text, args) : variable.text;
    const count = ARGUMENT_COUNTS.get(name);
    if (count === undefined) return (args.length === 0 ? this.environmentValue(name) : undefined) ?? '';
    if (args.length !== count) {
      throw new BuildError(`$(${name}) takes ${counted(count, 'argument')}, but has ${args.length}`, {
        notes: args.length > count ? ["every comma starts an argument; define 'comma := ,' and write $(comma)"] : [],
      });
    }
    return this.builtin(name, ...args.map((argument) => this.settle(argument)));
  }

  private call(name: string, body: string, args: readonly string[]): string {
    if ((args.length === 0 && this.expanding.includes(name)) || this.expanding.length > MAX_DEPTH) {
      const chain = [...this.expanding.slice(this.expanding.lastIndexOf(name)), name];
      throw new BuildError(`the variable '${name}' refers to itself: ${chain.join(' -> ')}`);
    }
    this.expanding.push(name);
    const result = this.expand(body, args);
    this.expanding.pop();
    return result;
  }

  private builtin(name: string, first = '', second = ''): string {
    if (name === 'shell') return `\0${this.outputs.push(this.shell.run(first)) - 1}\0`;
    if (name === 'filename') return this.site.fileName();
    if (name === 'lineno') return String(this.site.line());
    if (name === 'info') this.site.info(first);
    else if (first === 'y' && name === 'warning-if') this.site.warn(second);
    else if (first === 'y') throw new BuildError(second.trim());
    return '';
  }
}
