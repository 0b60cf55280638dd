import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Scope } from '../scope.js';

const LINE_WIDTH = 80;

export interface SummaryEntry {
  readonly items: readonly string[];
  /** Puts the items on one line, as far as they fit. Without it, each has its own. */
  readonly separator?: string | undefined;
}

function linesOf({ items, separator }: SummaryEntry, width: number): string[] {
  if (separator === undefined) return [...items];
  const lines: string[] = [];
  let line = '';
  for (const [index, item] of items.entries()) {
    if (line !== '' && line.length + item.length > width) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += index < items.length - 1 ? item + separator : item;
  }
  return [...lines, line];
}

/** What one project has to say once setup has ended. Get it with `scope.state.get(Summary)`. */
export class Summary {
  private readonly sections = new Map<string, Map<string, SummaryEntry>>();

  constructor(private readonly scope: Scope) {}

  add(section: string, key: string, entry: SummaryEntry): void {
    const entries = this.sections.get(section) ?? new Map<string, SummaryEntry>();
    if (entries.has(key)) {
      throw new BuildError(`the summary already has '${key}'${section && ` in the section '${section}'`}`, {
        value: key,
      });
    }
    this.sections.set(section, entries.set(key, entry));
  }

  /** Prints nothing when it is empty. */
  print(): void {
    if (this.sections.size === 0) return;
    const keys = [...this.sections.values()].flatMap((entries) => [...entries.keys()]);
    const keyWidth = keys.reduce((widest, key) => Math.max(widest, key.length), 0);
    const indent = ' '.repeat(keyWidth + 6);
    const { info, build } = this.scope;
    const lines = ['', `${info.name} ${info.version}`];
    for (const [section, entries] of this.sections) {
      lines.push('', ...(section === '' ? [] : [`  ${section}`]));
      for (const [key, entry] of entries) {
        const text = linesOf(entry, LINE_WIDTH - indent.length).join(`\n${indent}`);
        lines.push(`    ${key.padEnd(keyWidth)}: ${text}`.trimEnd());
      }
    }
    for (const line of lines) build.reporter.status(line);
  }
}
