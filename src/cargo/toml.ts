import { parse, TomlError } from 'smol-toml';
import { MAX_DEPTH } from '../diagnostics/depth.js';
import { BuildError, pointSpan, type Span } from '../diagnostics/diagnostic.js';
import { typographicCause } from '../diagnostics/typography.js';
import type { Host } from '../host/host.js';
import { readText, spanAt } from '../host/text.js';
import type { TomlData } from './model.js';
import { parseRegularToml } from './regular-toml.js';

const KEY_PART = /"((?:[^"\\]|\\.)*)"|'([^']*)'|([\w-]+)/g;
const KEY = String.raw`(?:(?:"(?:[^"\\]|\\.)*"|'[^']*'|[\w-]+)[ \t]*\.?[ \t]*)`;
const HEADER_OR_KEY = new RegExp(String.raw`^[ \t]*(\[\[?)?[ \t]*((?=(${KEY}+))\3)[\]=]`);

/** The place of the key that shares the most with a path. The parser keeps no places, so this reads the lines again. */
function findKey(file: string, text: string, path: readonly string[]): Span {
  let best = { depth: 0, span: pointSpan(file, 1) };
  let table: string[] = [];
  const counts = new Map<string, number>();
  for (const [index, line] of text.split('\n').entries()) {
    const [, brackets, key] = HEADER_OR_KEY.exec(line) ?? [];
    if (key === undefined) continue;
    const parts = [...key.matchAll(KEY_PART)].map((match) => match[1] ?? match[2] ?? match[0]);
    if (brackets === '[[') {
      const count = counts.get(key) ?? 0;
      counts.set(key, count + 1);
      parts.push(String(count));
    }
    if (brackets !== undefined) table = parts;
    const whole = brackets === undefined ? [...table, ...parts] : parts;
    const depth = Math.min(whole.length, path.length);
    if (depth <= best.depth || whole.slice(0, depth).some((part, at) => part !== path[at])) continue;
    const column = line.indexOf(key);
    best = { depth, span: { ...pointSpan(file, index + 1, column), endColumn: column + key.trimEnd().length } };
  }
  return best.span;
}

export function isTable(value: unknown): value is TomlData {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** A table of a TOML file. A value of the wrong type is reported at its key. */
export class TomlTable {
  constructor(
    readonly file: string,
    private readonly text: string,
    readonly data: TomlData,
    private readonly path: readonly string[] = [],
  ) {}

  keys(): string[] {
    return Object.keys(this.data);
  }

  get(key: string): unknown {
    return Object.hasOwn(this.data, key) ? this.data[key] : undefined;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  /** The key as this table spells it: older manifests have underscores for dashes. */
  spelling(key: string): string {
    return this.has(key) ? key : key.replaceAll('-', '_');
  }

  span(key?: string): Span {
    return findKey(this.file, this.text, key === undefined ? this.path : [...this.path, key]);
  }

  error(key: string | undefined, message: string, ...notes: string[]): BuildError {
    return new BuildError(message, { span: this.span(key), notes });
  }

  /** Runs a check of a value, and gives its error the key's place. */
  check<T>(key: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof BuildError ? error.locate(this.span(key)) : error;
    }
  }

  mustBe(key: string, what: string): BuildError {
    return this.error(key, `'${[...this.path, key].join('.')}' must be ${what}`);
  }

  string(key: string): string | undefined {
    const value = this.get(key);
    if (value === undefined || typeof value === 'string') return value;
    throw this.mustBe(key, 'a string');
  }

  requiredString(key: string): string {
    const value = this.string(key);
    if (value === undefined) throw this.error(undefined, `'${[...this.path, key].join('.')}' is missing`);
    return value;
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    const value = this.get(key);
    const choice = choices.find((candidate) => candidate === value);
    if (value === choice) return choice;
    throw this.mustBe(key, `one of ${choices.map((name) => `"${name}"`).join(', ')}`);
  }

  boolean(key: string): boolean | undefined {
    const value = this.get(key);
    if (value === undefined || typeof value === 'boolean') return value;
    throw this.mustBe(key, 'true or false');
  }

  integer(key: string): number | undefined {
    const value = this.get(key);
    if (value === undefined || (typeof value === 'number' && Number.isInteger(value))) return value;
    throw this.mustBe(key, 'an integer');
  }

  strings(key: string): readonly string[] | undefined {
    const value = this.get(key);
    if (value === undefined || (Array.isArray(value) && value.every((item) => typeof item === 'string'))) return value;
    throw this.mustBe(key, 'an array of strings');
  }

  /** A missing table reads as an empty one. */
  table(key: string): TomlTable {
    const value = this.get(key) ?? {};
    if (!isTable(value)) throw this.mustBe(key, 'a table');
    return new TomlTable(this.file, this.text, value, [...this.path, key]);
  }

  tables(key: string): TomlTable[] {
    const value = this.get(key) ?? [];
    if (!Array.isArray(value) || !value.every(isTable)) throw this.mustBe(key, `an array of tables, as in [[${key}]]`);
    return value.map((item, index) => new TomlTable(this.file, this.text, item, [...this.path, key, String(index)]));
  }
}

export const EMPTY_TABLE = new TomlTable('', '', {});

function causeOf({ message, column }: TomlError, line: string): string {
  if (/^(<{7}|={7}|>{7})/.test(line)) return 'the file has an unresolved merge conflict';
  if (line.startsWith('```')) return 'this line is a Markdown fence; remove it';
  const near = line.slice(Math.max(0, column - 2), column + 1);
  const typographic = typographicCause(near);
  if (typographic) return typographic;
  if (message.includes('excessively nested')) return `arrays and tables are nested more than ${MAX_DEPTH} deep`;
  if (message.includes('redefine')) return 'this key or table is already defined';
  return message.replace(/^Invalid TOML document: |\n[^]*/g, '');
}

/** Each `[`, `{` and `.` may make a table, which takes a hundred times the memory of its text. */
export const MAX_TOML_MARKS = 1_000_000;

function assertFewTables(text: string, file: string): void {
  const mark = /[[{.]/g;
  for (let count = 1; mark.test(text); count++) {
    if (count <= MAX_TOML_MARKS) continue;
    throw new BuildError(`the file has more than ${MAX_TOML_MARKS} opening brackets and dots, the limit for TOML`, {
      span: spanAt(file, text, mark.lastIndex - 1),
    });
  }
}

export function parseToml(text: string, file: string): TomlTable {
  if (text.length > MAX_TOML_MARKS) assertFewTables(text, file);
  const regular = text.length > MAX_TOML_MARKS ? undefined : parseRegularToml(text);
  try {
    return new TomlTable(file, text, regular ?? parse(text, { integersAsBigInt: 'asNeeded', maxDepth: MAX_DEPTH }));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new BuildError(`invalid TOML: ${causeOf(error, text.split('\n')[error.line - 1] ?? '')}`, {
      span: pointSpan(file, error.line, error.column - 1),
    });
  }
}

/** Gives `undefined` when there is no such file. */
export function readToml(host: Host, path: string): TomlTable | undefined {
  const text = readText(host, path);
  return text === undefined ? undefined : parseToml(text, path);
}
