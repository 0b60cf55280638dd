import type { Random } from '../random.js';
import { FORMS, LEAVES, TYPES, type Type } from './expressions.js';

/** How often an expression has a type that its place does not ask for. */
const MISTAKE_RATE = 0.01;

/** Writes a program that prints its values, each on one line that starts with `tag`. Most are well typed. */
export class ProgramWriter {
  private readonly lines: string[] = [];
  private readonly variables: { readonly name: string; readonly type: Type }[] = [];
  private names = 0;
  private inTernary = false;

  constructor(
    private readonly random: Random,
    private readonly tag: string,
  ) {}

  write(): string {
    this.random.some(4, 9, () => this.statement(0, false));
    for (const { name } of this.variables) this.show(name);
    return [`project('${this.tag}', meson_version: '>=1.12')`, ...this.lines, `message('${this.tag} ends')\n`].join(
      '\n',
    );
  }

  private show(value: string): void {
    this.lines.push(
      String.raw`message('${this.tag}', '@0@'.format([${value}]).replace('\n', '^J').replace('\r', '^M'))`,
    );
  }

  private fill(form: string, depth: number): string {
    return form.replace(/<(\w+)>/g, (_, name: string) => {
      if (name === 'any') return this.expression(this.random.pick(TYPES), depth);
      return name in FORMS ? this.expression(name as Type, depth) : this.random.pick(LEAVES[name] ?? []);
    });
  }

  private expression(asked: Type, depth: number): string {
    const { random } = this;
    // Meson takes a bool for an int argument, and kaon does not.
    const mistakes = TYPES.filter((type) => asked !== 'int' || type !== 'bool');
    const type = random.chance(MISTAKE_RATE) ? random.pick(mistakes) : asked;
    const known = this.variables.filter((variable) => variable.type === type);
    if (known.length > 0 && random.chance(0.3)) return random.pick(known).name;
    if (type === 'str' && this.variables.length > 0 && random.chance(0.05))
      return `f'<@${random.pick(this.variables).name}@>'`;
    if (depth === 0 || random.chance(0.2)) return random.chance(0.003) ? 'disabler()' : random.pick(LEAVES[type] ?? []);
    if (this.inTernary || random.chance(0.95)) return this.fill(random.pick(FORMS[type]), depth - 1);
    this.inTernary = true;
    const ternary = this.fill(`(<bool> ? <${type}> : <${type}>)`, depth - 1);
    this.inTernary = false;
    return ternary;
  }

  private declare(type: Type): string {
    const name = `v${this.names++}`;
    this.variables.push({ name, type });
    return name;
  }

  /** What a block declares may never be set, so it is not used after the block. */
  private block(head: () => string, depth: number, inLoop: boolean): void {
    const { length } = this.variables;
    this.lines.push(head());
    this.random.some(1, 3, () => this.statement(depth + 1, inLoop));
    this.variables.length = length;
  }

  private condition(depth: number, inLoop: boolean): void {
    const heads = [
      'if <bool>',
      ...this.random.some(0, 2, () => 'elif <bool>'),
      ...this.random.some(0, 1, () => 'else'),
    ];
    for (const head of heads) this.block(() => this.fill(head, 2), depth, inLoop);
    this.lines.push('endif');
  }

  private loop(depth: number): void {
    const [form, ...types] = this.random.pick<readonly [string, ...Type[]]>([
      ['<ints>', 'int'],
      ['<strs>', 'str'],
      ['range(<index> + 2)', 'int'],
      ['{<key>: <int>, <str>: <int>}', 'str', 'int'],
      ['<dict>', 'str', 'array'],
    ]);
    const items = this.fill(form, 1);
    this.block(() => `foreach ${types.map((type) => this.declare(type)).join(', ')} : ${items}`, depth, true);
    this.lines.push('endforeach');
  }

  private statement(depth: number, inLoop: boolean): void {
    const { random, lines } = this;
    const kind = random.below(depth < 2 ? 12 : 9);
    const earlier = this.variables.length > 0 ? random.pick(this.variables) : undefined;
    if (kind < 2 && earlier) {
      const operator = earlier.type === 'bool' || random.chance(0.2) ? '=' : '+=';
      lines.push(`${earlier.name} ${operator} ${this.expression(earlier.type, 1)}`);
    } else if (kind === 2 && earlier) lines.push(`${this.declare(earlier.type)} = ${earlier.name}`);
    else if (kind === 3 && inLoop) lines.push(this.fill('if <bool>', 1), random.pick(['break', 'continue']), 'endif');
    else if (kind < 7) {
      const type = random.pick(TYPES);
      const [value, name] = [this.expression(type, 2), this.declare(type)];
      lines.push(random.chance(0.1) ? `set_variable('${name}', ${value})` : `${name} = ${value}`);
    } else if (kind < 9) this.show(this.fill('<any>', 3));
    else if (kind === 9) this.condition(depth, inLoop);
    else this.loop(depth);
  }
}
