import { assertDepth } from '../../diagnostics/depth.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { MAX_TEXT, pastLimit } from '../../values/limits.js';
import { splitAtSpaces } from '../../values/code-points.js';
import type { Configuration, Setting } from './configuration-data.js';
import { defineLine } from './header.js';

export type TemplateFormat = 'meson' | 'cmake' | 'cmake@';

const LINE = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g;
/** Pairs of backslashes before an `@`, a variable, or an escaped variable. */
const MESON_VARIABLE = /(?:\\\\)+(?=\\?@)|(?<!\\)@([-\w]+)@|\\@([-\w]+)\\@/g;
const CMAKE_NAME = /^[-\w/.+]*$/;
/** A value may hold variables in the CMake formats. Past this many in a line, one is taken to hold itself. */
const MAX_EXPANSIONS = 10_000;

/** Meson writes a boolean into a template as Python spells it. */
function spell(value: Setting): string {
  return typeof value === 'boolean' ? (value ? 'True' : 'False') : String(value);
}

/** Fills in one template of `configure_file()`, and notes what is worth a warning. */
export class Template {
  /** The variables that the configuration lacks. */
  readonly missing = new Set<string>();
  /** The variables whose boolean value was written as a word. */
  readonly booleans = new Set<string>();
  hasPlaceholders = false;
  private expansions = 0;
  private inserted = 0;
  /** Meson lets a variable go missing without a warning in a line that defines a name. */
  private inDefinition = false;

  constructor(
    private readonly configuration: Configuration,
    private readonly format: TemplateFormat,
  ) {}

  /** An error points at the line of `file` that is at fault. */
  fill(text: string, file: string): string {
    let line = 0;
    const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
    const filled = text.slice(mark.length).replace(LINE, (source) => {
      line++;
      this.inDefinition = false;
      try {
        return this.format === 'meson' ? this.mesonLine(source) : this.cmakeLine(source);
      } catch (error) {
        if (!(error instanceof BuildError)) throw error;
        const span = { file, line, column: 0, endLine: line, endColumn: source.trimEnd().length };
        const notes = [{ message: 'in this line of the template', span }, ...(error.blame.notes ?? [])];
        throw new BuildError(error.message, { argument: 'input', notes });
      }
    });
    return mark + filled;
  }

  private valueOfName(name: string): Setting | undefined {
    this.hasPlaceholders = true;
    const value = this.configuration.get(name)?.value;
    if (typeof value === 'string' && (this.inserted += value.length) > MAX_TEXT) {
      throw pastLimit('a template cannot be filled with more than', MAX_TEXT, 'characters');
    }
    return value;
  }

  private variable(name: string): Setting {
    const value = this.valueOfName(name);
    if (value === undefined && !this.inDefinition) this.missing.add(name);
    return value ?? '';
  }

  private wrongFormat(directive: string, format: TemplateFormat): BuildError {
    return new BuildError(`the template has ${directive}, but its format is '${this.format}'`, {
      notes: [`pass format: '${format}'`],
    });
  }

  private mesonLine(line: string): string {
    if (!line.trimStart().startsWith('#mesondefine')) {
      if (/#\s*cmakedefine/.test(line)) throw this.wrongFormat('#cmakedefine', 'cmake');
      return this.mesonVariables(line);
    }
    this.inDefinition = true;
    const [, name, extra] = splitAtSpaces(line);
    if (name === undefined || extra !== undefined) throw new BuildError('#mesondefine takes exactly one name');
    const value = this.valueOfName(name);
    if (value === undefined) return `/* #undef ${name} */\n`;
    return `${this.mesonVariables(defineLine('#', name, value).trimEnd())}\n`;
  }

  private mesonVariables(line: string): string {
    if (!line.includes('@')) return line;
    return line.replace(MESON_VARIABLE, (whole, name?: string, escaped?: string) => {
      if (escaped !== undefined) return `@${escaped}@`;
      if (name === undefined) return whole.slice(whole.length / 2);
      const value = this.variable(name);
      if (typeof value === 'boolean') this.booleans.add(name);
      return spell(value);
    });
  }

  private cmakeLine(line: string): string {
    this.expansions = 0;
    const directive = /^\s*#\s*(cmakedefine[^]*)/.exec(line)?.[1];
    if (directive === undefined) {
      if (line.includes('#mesondefine')) throw this.wrongFormat('#mesondefine', 'meson');
      return this.cmakeVariables(line);
    }
    this.inDefinition = true;
    const [, name, ...words] = splitAtSpaces(directive);
    if (name === undefined) throw new BuildError('#cmakedefine needs a name');
    const value = this.valueOfName(name);
    if (line.includes('cmakedefine01')) return `#define ${name} ${value ? 1 : 0}\n`;
    if (!value) return `/* #undef ${name} */\n`;
    const texts = words.map((word) => spell(this.configuration.get(word)?.value ?? word));
    return this.cmakeVariables(`${['#define', name, ...texts].join(' ').trimEnd()}\n`);
  }

  /** As in Meson, reading goes on one character after the start of what was put in. */
  private cmakeVariables(line: string): string {
    let text = line;
    for (let at = 0; at < text.length; at++) {
      const found = text[at] === '@' ? this.atName(text, at) : text[at] === '$' ? this.bracedName(text, at) : undefined;
      if (!found) continue;
      if (++this.expansions > MAX_EXPANSIONS) throw new BuildError(`the value of '${found.name}' keeps expanding`);
      const value = this.variable(found.name);
      text = text.slice(0, at) + String(typeof value === 'boolean' ? Number(value) : value) + text.slice(found.end);
    }
    return text;
  }

  private atName(text: string, at: number): { name: string; end: number } | undefined {
    const close = text.indexOf('@', at + 1);
    const name = text.slice(at + 1, close);
    return close > at + 1 && CMAKE_NAME.test(name) ? { name, end: close + 1 } : undefined;
  }

  /** The name between `${` and `}` may itself be made of variables. */
  private bracedName(text: string, at: number): { name: string; end: number } | undefined {
    if (this.format === 'cmake@' || text[at + 1] !== '{') return undefined;
    let end = at + 2;
    for (let depth = 1; depth > 0; end++) {
      if (end >= text.length) throw new BuildError("a '${' is never closed");
      if (text[end] === '}') depth--;
      else if (text.startsWith('${', end)) assertDepth(++depth, 'variables');
    }
    const name = this.cmakeVariables(text.slice(at + 2, end - 1));
    if (!CMAKE_NAME.test(name)) throw new BuildError(`'${name}' cannot be the name of a variable`);
    return { name, end };
  }
}
