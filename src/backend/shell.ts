import { BuildError } from '../diagnostics/diagnostic.js';
import type { EnvironmentChange } from '../graph/inputs.js';
import { quoteWord } from '../host/shell-words.js';
import type { Argv, Command } from '../planner/action.js';

const VARIABLE_NAME = /^[A-Za-z_]\w*$/;
const ASSIGNMENT = /^\w+=/;
const LINE_BREAK = /[\n\r]/;
/** `$(…)` drops a closing line feed, so one is printed with a letter after it. */
const DEFINE_LINE_BREAKS = `kaon_lf=$(printf '\\nx'); kaon_lf=\${kaon_lf%x}; kaon_cr=$(printf '\\r'); `;

/** Turns commands into one line for `sh`, written in the syntax of the file that holds the line. */
export class ShellWriter {
  private usesLineBreaks = false;

  constructor(
    /** Escapes text for the file. */
    private readonly escape: (text: string) => string,
    /** Writes a shared run of words, given its text. The default writes that text. */
    private readonly share: (text: string) => string = (text) => text,
  ) {}

  private readonly runs = new Map<readonly string[], { readonly written: string; readonly length: number }>();

  /** Has this run of words written as it is, for a variable of the file's own. */
  keepVerbatim(words: readonly string[]): void {
    this.runs.set(words, { written: words.join(' '), length: 0 });
  }

  line(commands: readonly Command[]): string {
    this.usesLineBreaks = false;
    let line = '';
    for (const command of commands) line += line === '' ? this.command(command) : ` && ${this.command(command)}`;
    return this.usesLineBreaks ? this.escape(DEFINE_LINE_BREAKS) + line : line;
  }

  /** About how many bytes the words take. Call it after `line()`, which has measured the shared runs. */
  lengthOf(argv: Argv): number {
    let length = 0;
    for (const part of argv)
      length += typeof part === 'string' ? part.length + 1 : (this.runs.get(part)?.length ?? part.join(' ').length);
    return length;
  }

  private quote(word: string): string {
    const quoted = quoteWord(word);
    if (quoted === word || !LINE_BREAK.test(word)) return quoted;
    this.usesLineBreaks = true;
    return quoted.replaceAll('\n', `'"$kaon_lf"'`).replaceAll('\r', `'"$kaon_cr"'`);
  }

  /** No file escapes a character of a word that needs no quotes. */
  private word(word: string): string {
    const quoted = this.quote(word);
    return quoted === word ? word : this.escape(quoted);
  }

  private run(words: readonly string[]): string {
    const known = this.runs.get(words);
    if (known) return known.written;
    const text = this.escape(words.map((word) => this.quote(word)).join(' '));
    if (this.usesLineBreaks) return text;
    const written = this.share(text);
    this.runs.set(words, { written, length: text.length });
    return written;
  }

  private words(argv: Argv): string {
    let text = '';
    for (const part of argv) {
      const written = typeof part === 'string' ? this.word(part) : this.run(part);
      if (written === '') continue;
      if (text !== '') text += ` ${written}`;
      // Unquoted, a program such as `a=b/tool` would be read as an assignment.
      else text = ASSIGNMENT.test(written) ? `''${written}` : written;
    }
    return text;
  }

  private change(change: EnvironmentChange): string {
    const { name } = change;
    if (change.method === 'unset') return `unset ${name}`;
    const value = this.quote(change.values.join(change.separator));
    if (change.method === 'set') return `export ${name}=${value}`;
    const separator = this.quote(change.separator);
    const before = change.method === 'append' ? `\${${name}+"$${name}"${separator}}` : '';
    const after = change.method === 'prepend' ? `\${${name}+${separator}"$${name}"}` : '';
    return `${name}=${before}${value}${after} && export ${name}`;
  }

  private process({ argv, cwd, env = [] }: Command): string {
    if (cwd === undefined && env.length === 0) return this.words(argv);
    let steps = cwd === undefined ? '' : `CDPATH= cd -- ${this.quote(cwd)} && `;
    const others: string[] = [];
    for (const change of env) {
      if (VARIABLE_NAME.test(change.name)) steps += `${this.change(change)} && `;
      // The shell cannot hold a variable with any other name, so `env` sets it.
      else if (change.method !== 'unset') others.push(`${change.name}=${change.values.join(change.separator)}`);
    }
    const program = this.words(others.length > 0 ? ['env', ...others, ...argv] : argv);
    return `(${this.escape(steps)}exec ${program})`;
  }

  private command(command: Command): string {
    const { stdin, stdout } = command;
    const process = this.process(command) + (stdin === undefined ? '' : this.escape(` < ${this.quote(stdin)}`));
    if (stdout === undefined) return process;
    const [file, draft] = [this.quote(stdout), this.quote(`${stdout}.kaon-tmp`)];
    const keep = `if cmp -s -- ${draft} ${file}; then rm -- ${draft}; else mv -f -- ${draft} ${file}; fi`;
    return `if ${process}${this.escape(` > ${draft}; then ${keep}; else kaon_status=$?; rm -f -- ${draft}; exit $kaon_status; fi`)}`;
  }
}

export function withoutNul(text: string): string {
  if (text.includes('\0')) throw new BuildError(`a command cannot have a NUL character, as in ${JSON.stringify(text)}`);
  return text;
}
