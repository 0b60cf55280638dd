import { createHash } from 'node:crypto';

type Type = 'bool' | 'tristate' | 'int' | 'hex' | 'string';

interface Option {
  readonly name: string;
  readonly type: Type;
  /** It has a value in every configuration. */
  readonly isAlwaysSet: boolean;
}

const TYPES: readonly Type[] = ['bool', 'bool', 'bool', 'tristate', 'tristate', 'tristate', 'int', 'hex', 'string'];
const RELATIONS = ['=', '!=', '<', '<=', '>', '>='];
const STRINGS = ['""', '"a"', '"two words"', '"10"', String.raw`"q\"uote"`, String.raw`"back\\slash"`];

/**
 * Writes a tree with no loop: an option depends only on earlier ones, and selects only later ones.
 * Unless it is for Linux alone, it avoids what docs/kconfig.md lists as differing in Kconfiglib.
 */
class TreeWriter {
  readonly lines: string[] = [];
  readonly assignments: string[] = [];
  private readonly options: Option[] = [];
  /** The options that have been selected or implied, and are yet to be defined. */
  private readonly promised: Option[] = [];
  private readonly implied = new Set<string>();
  private draws = 0;
  private names = 0;

  constructor(
    private readonly seed: number,
    private readonly isForLinux: boolean,
  ) {
    this.lines.push('config MODULES', ' bool "modules"', isForLinux ? ' modules' : ' option modules', ' default y');
    if (this.chance(0.25)) this.assignments.push('# CONFIG_MODULES is not set');
    this.options.push({ name: 'MODULES', type: 'bool', isAlwaysSet: true });
    for (let count = 0; count < 25; count++) this.entry(0);
  }

  private below(limit: number): number {
    return createHash('sha1').update(`${this.seed} ${this.draws++}`).digest().readUint32BE() % limit;
  }

  private chance(probability: number): boolean {
    return this.below(100) < probability * 100;
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  private literal(type: Type): string {
    if (type === 'string') return this.pick(STRINGS);
    if (type === 'int') return String(this.below(40) - 5);
    return type === 'hex'
      ? `0x${this.below(40).toString(16)}`
      : this.pick(type === 'bool' ? ['y', 'y', 'n'] : ['y', 'm', 'n']);
  }

  private usable(): Option[] {
    return this.options.filter(
      ({ type, isAlwaysSet }) => this.isForLinux || isAlwaysSet || (type !== 'int' && type !== 'hex'),
    );
  }

  private expression(depth = 0): string {
    const form = this.below(depth > 1 ? 5 : 10);
    if (form === 5) return `!(${this.expression(depth + 1)})`;
    if (form > 5) return `(${this.expression(depth + 1)} ${form === 6 ? '&&' : '||'} ${this.expression(depth + 1)})`;
    if (this.chance(0.08)) return this.pick(['m', 'y', 'UNDEFINED']);
    const { name, type } = this.pick(this.usable());
    if (form < 4 && (type === 'bool' || type === 'tristate')) return form === 0 ? `!${name}` : name;
    return `${name} ${this.pick(RELATIONS)} ${this.chance(0.2) ? this.pick(this.usable()).name : this.literal(type)}`;
  }

  private condition(probability = 0.3): string {
    return this.chance(probability) ? ` if ${this.expression()}` : '';
  }

  private dependency(): string[] {
    return this.chance(0.3) ? [` depends on ${this.expression()}`] : [];
  }

  private entry(depth: number): void {
    const kind = this.below(depth > 2 ? 15 : 20);
    const children = (): void => Array.from({ length: 1 + this.below(4) }).forEach(() => this.entry(depth + 1));
    if (kind < 12) this.option(depth);
    else if (kind === 12) this.lines.push(`comment "comment ${this.names++}"`, ...this.dependency());
    else if (kind < 15) this.choice();
    else if (kind < 18) {
      this.lines.push(`menu "menu ${this.names++}"`, ...this.dependency());
      const visibility = this.expression();
      if (this.chance(0.3) && (this.isForLinux || !/\bm\b/.test(visibility)))
        this.lines.push(` visible if ${visibility}`);
      this.option(depth + 1);
      children();
      this.lines.push('endmenu');
    } else {
      this.lines.push(`if ${this.expression()}`);
      children();
      this.lines.push('endif');
    }
  }

  private raises(): string[] {
    if (!this.chance(0.4)) return [];
    const isNew = this.promised.length === 0 || this.chance(0.6);
    if (isNew)
      this.promised.push({ name: `S${this.names++}`, type: this.pick(['bool', 'tristate']), isAlwaysSet: false });
    const { name, type } = this.pick(this.promised);
    const isImplied = (this.isForLinux || type === 'bool') && this.chance(0.5);
    if (isImplied) this.implied.add(name);
    return [` ${isImplied ? 'imply' : 'select'} ${name}${this.condition()}`];
  }

  private option(depth: number): void {
    const mayKeepPromise = this.isForLinux || depth === 0 || !this.implied.has(this.promised[0]?.name ?? '');
    const promised = mayKeepPromise && this.chance(0.4) ? this.promised.shift() : undefined;
    const { name, type } = promised ?? { name: `S${this.names++}`, type: this.pick(TYPES) };
    const isNumber = type === 'int' || type === 'hex';
    const isLogical = !isNumber && type !== 'string';
    const dependency = promised && !this.isForLinux && this.implied.has(name) ? [] : this.dependency();
    const value = (): string => {
      const alike = this.usable().filter((option) => option.type === type);
      if (isLogical) return this.chance(0.4) ? this.expression() : this.literal('tristate');
      return alike.length > 0 && this.chance(0.3) ? this.pick(alike).name : this.literal(type);
    };
    this.lines.push(`config ${name}`, ` ${type}`, ...dependency);
    if (this.chance(0.75)) this.lines.push(` prompt "${name}"${this.condition(0.2)}`);
    for (let count = this.below(3); count > 0; count--) this.lines.push(` default ${value()}${this.condition(0.6)}`);
    if (isNumber && !this.isForLinux) this.lines.push(` default ${this.literal(type)}`);
    const hasRange = isNumber && this.chance(0.5);
    if (hasRange) this.lines.push(` range ${type === 'int' ? '3 20' : '0x3 0x14'}${this.condition()}`);
    if (this.chance(0.2)) this.lines.push(' help', '   Some help.', '', '     config NOT_AN_OPTION');
    if (isLogical) this.lines.push(...this.raises());
    if (this.chance(0.15)) {
      this.lines.push(
        `config ${name}`,
        ` ${type}`,
        ...(this.isForLinux || !promised ? this.dependency() : dependency),
        ` default ${value()}`,
      );
    }
    const isAsked = this.chance(0.5);
    if (isAsked) this.assign(name, this.literal(type));
    // Linux lets the users of a value that is out of range see the nearest bound, which kaon does not copy.
    if (!(this.isForLinux && hasRange && isAsked))
      this.options.push({ name, type, isAlwaysSet: depth === 0 && dependency.length === 0 });
  }

  private choice(): void {
    const type = this.chance(0.3) ? 'tristate' : 'bool';
    const members = Array.from({ length: 2 + this.below(3) }, () => `S${this.names++}`);
    const mayBeHidden = (index: number): boolean => this.isForLinux || (index > 0 && type === 'bool');
    this.lines.push('choice', ` ${type} "choice"${this.condition(0.15)}`, ...this.dependency());
    if (this.chance(0.2)) this.lines.push(' optional');
    for (let count = this.below(3); count > 0; count--)
      this.lines.push(` default ${this.pick(members)}${this.condition(0.5)}`);
    members.forEach((name, index) => {
      const own = this.isForLinux && this.chance(0.15) ? this.pick(['bool', 'tristate']) : type;
      this.lines.push(
        `config ${name}`,
        ` ${own} "${name}"`,
        ...(mayBeHidden(index) ? this.dependency() : []),
        ...this.raises(),
      );
    });
    this.lines.push('endchoice');
    const letter = this.literal(type);
    for (const name of members) if (this.chance(0.35)) this.assign(name, this.isForLinux ? this.literal(type) : letter);
    this.options.push(...members.map((name): Option => ({ name, type, isAlwaysSet: false })));
  }

  private assign(name: string, value: string): void {
    this.assignments.push(value === 'n' ? `# CONFIG_${name} is not set` : `CONFIG_${name}=${value}`);
  }
}

/** A Kconfig file, and a partial configuration for it. */
export function randomKconfig(seed: number, oracle: 'kconfiglib' | 'linux'): { kconfig: string; config: string } {
  const { lines, assignments } = new TreeWriter(seed, oracle === 'linux');
  return { kconfig: `${lines.join('\n')}\n`, config: `${assignments.join('\n')}\n` };
}
