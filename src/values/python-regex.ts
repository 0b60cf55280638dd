import { assertDepth } from '../diagnostics/depth.js';
import { BuildError } from '../diagnostics/diagnostic.js';
import { SPACES } from './code-points.js';

const WORD = '\\p{L}\\p{N}_';
const CLASSES = {
  unicode: { d: '\\p{Nd}', s: SPACES, w: WORD },
  ascii: { d: '0-9', s: '\\t-\\r ', w: 'a-zA-Z0-9_' },
} as const;
const CONTROLS: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '\\': 92 };
const REPEAT = /[*+?]|\{(\d*),(\d*)\}|\{\d+\}/y;

function literal(code: number): string {
  const character = String.fromCodePoint(code);
  return /\w/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

/** Rewrites one pattern for a `RegExp` with the `v` flag. Group N becomes the named group `gN`. */
class Translator {
  /** Those of `aimsx` that are in force. */
  flags = '';
  private depth = 0;
  private position = 0;
  private groups = 0;
  private atomicGroups = 0;
  private readonly closedGroups = new Map<string, number>();

  constructor(private readonly pattern: string) {}

  translate(): string {
    for (let found = this.take(/\(\?([aimsux]+)\)/y); found; found = this.take(/\(\?([aimsux]+)\)/y))
      this.flags += found[1];
    const source = this.alternatives();
    if (this.position < this.pattern.length) throw this.error("')' closes nothing");
    return source;
  }

  private error(problem: string): BuildError {
    return new BuildError(`bad regular expression '${this.pattern}': ${problem}`, { value: this.pattern });
  }

  private take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.position;
    const found = sticky.exec(this.pattern);
    if (found) this.position = sticky.lastIndex;
    return found;
  }

  private skipIgnored(): void {
    while (this.take(/\(\?#[^)]*\)/y) || (this.flags.includes('x') && this.take(/[\t-\r ]+|#[^\n]*/y)));
  }

  /** Reads up to a `)` or the end. */
  private alternatives(): string {
    let source = '';
    for (this.skipIgnored(); !this.take(/(?=\))|$/y); this.skipIgnored()) {
      if (this.take(REPEAT)) throw this.error(`'${this.pattern[this.position - 1]}' has nothing to repeat`);
      source += this.take(/\|/y) ? '|' : (this.anchor() ?? this.repeated(this.atom()));
    }
    return source;
  }

  private anchor(): string | undefined {
    const multiline = this.flags.includes('m');
    const word = `[${this.classes.w}]`;
    const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`;
    const anchors: Readonly<Record<string, string>> = {
      '^': multiline ? '(?<![^\\n])' : '^',
      $: multiline ? '(?![^\\n])' : '(?=\\n?$)',
      '\\A': '^',
      '\\Z': '$',
      '\\b': `(?:${boundary})`,
      '\\B': `(?!${boundary})`,
    };
    return anchors[this.take(/[$^]|\\[AZbB]/y)?.[0] ?? ''];
  }

  private get classes(): Readonly<Record<string, string>> & { readonly w: string } {
    return this.flags.includes('a') ? CLASSES.ascii : CLASSES.unicode;
  }

  private repeated(atom: string): string {
    this.skipIgnored();
    const [repeat, least, most] = this.take(REPEAT) ?? [];
    if (repeat === undefined) return atom;
    if (least && most && Number(least) > Number(most)) throw this.error(`${repeat} counts backwards`);
    const source = `(?:${atom})${repeat.replace('{,', '{0,')}`;
    if (this.take(/\+/y)) return this.atomic(source);
    return this.take(/\?/y) ? `${source}?` : source;
  }

  /** A look-ahead is never backtracked into, so what it captures matches once and for all. */
  private atomic(source: string): string {
    const name = `a${this.atomicGroups++}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  private atom(): string {
    if (this.take(/\(/y)) return this.group();
    if (this.take(/\[/y)) return this.characterSet();
    if (this.take(/\./y)) return this.flags.includes('s') ? '[\\s\\S]' : '[^\\n]';
    const reference = this.take(/\\(?![0-7]{3})([1-9]\d?)/y)?.[1];
    if (reference !== undefined) return this.backReference(reference);
    return this.namedClass() ?? literal(this.character());
  }

  private backReference(name: string): string {
    const number = this.closedGroups.get(name);
    if (number === undefined) throw this.error(`there is no group '${name}' to refer back to`);
    return `\\k<g${number}>`;
  }

  private namedClass(): string | undefined {
    const letter = this.take(/\\([dswDSW])/y)?.[1];
    if (letter === undefined) return undefined;
    return `[${letter === letter.toUpperCase() ? '^' : ''}${this.classes[letter.toLowerCase()]}]`;
  }

  private character(): number {
    const [, hex, octal] =
      this.take(/\\(?:(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|([0-7]{1,3}))/y) ?? [];
    if (hex !== undefined) return parseInt(hex.slice(1), 16);
    if (octal !== undefined) return parseInt(octal, 8);
    const [, escaped, plain = escaped] = this.take(/\\([^])|([^\\])/uy) ?? [];
    if (plain === undefined) throw this.error('it ends in a backslash');
    const control = escaped === undefined ? undefined : CONTROLS[escaped];
    if (control === undefined && /[a-zA-Z\d]/.test(escaped ?? ''))
      throw this.error(`'\\${plain}' is not a known escape`);
    return control ?? plain.codePointAt(0) ?? 0;
  }

  private characterSet(): string {
    let source = this.take(/\^/y) ? '[^' : '[';
    do {
      if (this.take(/$/y)) throw this.error("'[' is never closed");
      const first = this.namedClass() ?? this.character();
      const last = this.take(/-(?=[^\]])/y) ? (this.namedClass() ?? this.character()) : undefined;
      if (last === undefined) source += typeof first === 'string' ? first : literal(first);
      else if (typeof first === 'string' || typeof last === 'string' || last < first)
        throw this.error('a range of characters is backwards, or has a class at one end');
      else source += `${literal(first)}-${literal(last)}`;
    } while (!this.take(/\]/y));
    return `${source}]`;
  }

  private groupBody(): string {
    assertDepth(++this.depth, 'the groups of a regular expression', { value: this.pattern });
    const source = this.alternatives();
    this.depth--;
    if (!this.take(/\)/y)) throw this.error("'(' is never closed");
    return source;
  }

  private group(): string {
    const kind = this.take(/\?(?:[:=!]|<[=!])/y)?.[0];
    if (kind !== undefined) return `(${kind}${this.groupBody()})`;
    if (this.take(/\?>/y)) return this.atomic(this.groupBody());
    const reference = this.take(/\?P=(\w+)\)/y)?.[1];
    if (reference !== undefined) return this.backReference(reference);
    const [scoped, on = '', off = ''] = this.take(/\?([aimsux]*)(?:-([imsx]+))?:/y) ?? [];
    if (scoped !== undefined) return this.groupWithFlags(on, off);
    const name = this.take(/\?P<([a-zA-Z_]\w*)>/y)?.[1];
    if (this.take(/\?\(/y)) throw this.error('conditional groups are not supported');
    if (this.take(/\?[aimsux]+\)/y)) throw this.error('flags must stand at its start');
    if (name === undefined && this.take(/\?/y)) throw this.error("'(?' starts no known kind of group");
    return this.capture(name);
  }

  private groupWithFlags(on: string, off: string): string {
    const outer = this.flags;
    this.flags = [...outer, ...on].filter((flag) => !off.includes(flag)).join('');
    if (this.flags.includes('i') !== outer.includes('i'))
      throw this.error("ignoring case in only a part is not supported; start it with '(?i)'");
    const source = this.groupBody();
    this.flags = outer;
    return `(?:${source})`;
  }

  private capture(name: string | undefined): string {
    const number = ++this.groups;
    const source = this.groupBody();
    if (name !== undefined && this.closedGroups.has(name)) throw this.error(`two groups are named '${name}'`);
    for (const key of [String(number), name]) if (key !== undefined) this.closedGroups.set(key, number);
    return `(?<g${number}>${source})`;
  }
}

/** The engine refuses a much longer pattern, and only at its first use. */
export const MAX_PATTERN_LENGTH = 4096;

/**
 * Compiles a pattern of Python's `re`. The result keeps no state: `pattern.test(text)` is `re.search`,
 * and `text.search(pattern) === 0` is `re.match`.
 */
export function compilePythonRegex(pattern: string): RegExp {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new BuildError(`a regular expression cannot be longer than ${MAX_PATTERN_LENGTH} characters`, {
      value: pattern,
    });
  }
  const translator = new Translator(pattern);
  const source = translator.translate();
  return new RegExp(source, translator.flags.includes('i') ? 'iv' : 'v');
}

/** After an empty match, Python looks for a longer one at the same place before it moves on. */
function* matchesOf({ source, flags }: RegExp, text: string): Iterable<RegExpExecArray> {
  const any = new RegExp(source, `${flags}g`);
  let longer: RegExp | undefined;
  for (let match = any.exec(text); match; match = any.exec(text)) {
    yield match;
    if (match[0] !== '') continue;
    longer ??= new RegExp(`(?=(?<rest>[\\s\\S]*))(?:${source})(?!\\k<rest>$)`, `${flags}y`);
    longer.lastIndex = match.index;
    const second = longer.exec(text);
    if (second) yield second;
    any.lastIndex = second ? longer.lastIndex : match.index + ((text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
  }
}

/** Python's `re.findall`: for each match its text, the text of its one group, or the texts of its several groups. */
export function findAll(pattern: RegExp, text: string): (string | string[])[] {
  return Array.from(matchesOf(pattern, text), (match) => {
    const { groups = {} } = match;
    const texts: string[] = [];
    while (`g${texts.length + 1}` in groups) texts.push(groups[`g${texts.length + 1}`] ?? '');
    return texts.length > 1 ? texts : (texts[0] ?? match[0]);
  });
}
