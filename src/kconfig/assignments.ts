import { createDiagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf, type Place, type SymbolType } from './model.js';
import { isNumberText } from './numbers.js';

/** One line of a `.config` or a fragment. */
export interface Assignment extends Place {
  /** Without the prefix. */
  readonly name: string;
  /** As written, with any quotes. It is `undefined` for `is not set`. */
  readonly text: string | undefined;
}

/** With so many, the file is of some other kind. */
const MOST_IDLE_LINES = 100;
const QUOTED = /^"((?:[^"\\]|\\.)*)"(.*)/s;

/** What is lost when a value is read as a string. */
function lossIn(text: string): string | undefined {
  const [, body = '', rest = ''] = QUOTED.exec(text) ?? [];
  if (!/^(\s+#.*)?$/s.test(rest)) return `'${rest.trim()}' follows the closing quote, and is left out`;
  const escape = body.match(/\\./gsu)?.find((pair) => !/^\\["\\]/.test(pair));
  return escape && `'${escape}' is read as '${escape.slice(1)}'`;
}

export function parseAssignments(
  source: string,
  file: string,
  prefix: string,
  warn: (warning: Diagnostic) => void = () => {},
): Assignment[] {
  const assignments: Assignment[] = [];
  let idleLines = 0;
  source.split('\n').forEach((untrimmed, index) => {
    const content = untrimmed.trim();
    const [, unset, set, text] = /^(?:# ([\w-]+) is not set|([\w-]+)\s*=\s*(.*))/s.exec(content) ?? [];
    const name = unset ?? set;
    const line = index + 1;
    if (name?.startsWith(prefix)) {
      assignments.push({ name: name.slice(prefix.length), text, file, line });
      const loss = text?.startsWith('"') ? lossIn(text) : undefined;
      if (loss === undefined) return;
      const notes = ['in a string, write \\" for a quote and \\\\ for a backslash'];
      warn(createDiagnostic('warning', `in ${name}, ${loss}`, { span: spanOf({ file, line }), notes }));
    } else if (content !== '' && (!content.startsWith('#') || /^#\s*[A-Z\d_]+\s+is\s+not\s+set$/.test(content))) {
      if (++idleLines > MOST_IDLE_LINES) return;
      const notes = [`write ${prefix}NAME=value, or '# ${prefix}NAME is not set'`];
      if (idleLines === MOST_IDLE_LINES) notes.push('further such lines are not reported');
      warn(createDiagnostic('warning', 'this line sets nothing', { span: spanOf({ file, line }), notes }));
    }
  });
  return assignments;
}

/** The value that a line gives a symbol of this type, if it is a valid one. */
export function valueFor(type: SymbolType, text: string | undefined): string | undefined {
  if (type === 'bool') return /^[ny]/.exec(text ?? 'n')?.[0];
  if (type === 'tristate') return /^[nmy]/.exec(text ?? 'n')?.[0];
  if (text === undefined) return undefined;
  if (type === 'string') return QUOTED.exec(text)?.[1]?.replace(/\\(.)/gs, '$1');
  return isNumberText(text, type) ? text : undefined;
}

/** Joins files in order. What a later file says of a symbol replaces all that the earlier ones said. */
export function mergeAssignments(files: readonly (readonly Assignment[])[]): Assignment[] {
  return files.reduce<Assignment[]>((earlier, later) => {
    const replaced = new Set(later.map(({ name }) => name));
    return [...earlier.filter(({ name }) => !replaced.has(name)), ...later];
  }, []);
}

/** The lines of `now` that `before` does not have. */
export function changedAssignments(before: readonly Assignment[], now: readonly Assignment[]): Assignment[] {
  const values = new Map(before.map(({ name, text }) => [name, text ?? 'n']));
  const last = new Map(now.map((assignment) => [assignment.name, assignment]));
  return now.filter((line) => last.get(line.name) === line && values.get(line.name) !== (line.text ?? 'n'));
}
