import { BuildError, pointSpan, type Span } from '../diagnostics/diagnostic.js';

export interface IniEntry {
  /** The lines of a value that goes on over indented lines are joined with line feeds. */
  readonly text: string;
  /** Where the value starts. */
  readonly span: Span;
}

export interface IniSection {
  readonly span: Span;
  readonly entries: Map<string, IniEntry>;
}

/** Reads the dialect of machine files and wraps: whole-line comments, `key = value`, and indented continuations. */
export function parseIni(text: string, file: string): Map<string, IniSection> {
  const sections = new Map<string, IniSection>();
  let section: IniSection | undefined;
  let open: { readonly key: string; readonly indent: number } | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    const content = line.trim();
    if (content === '' || content.startsWith('#') || content.startsWith(';')) continue;
    const indent = line.length - line.trimStart().length;
    const fail = (message: string): BuildError => new BuildError(message, { span: pointSpan(file, index + 1, indent) });

    const continued = open && indent > open.indent ? section?.entries.get(open.key) : undefined;
    if (open && continued) {
      section?.entries.set(open.key, { ...continued, text: `${continued.text}\n${content}` });
      continue;
    }
    const heading = /^\[(.+)\]/.exec(content)?.[1];
    if (heading !== undefined) {
      if (sections.has(heading)) throw fail(`the section [${heading}] appears twice`);
      section = { span: pointSpan(file, index + 1, indent), entries: new Map() };
      sections.set(heading, section);
      open = undefined;
      continue;
    }
    const equals = content.indexOf('=');
    if (equals < 1) throw fail("expected '[section]' or 'name = value'");
    if (!section) throw fail('an entry must come after a [section] line');
    const key = content.slice(0, equals).trimEnd();
    if (section.entries.has(key)) throw fail(`'${key}' is set twice in this section`);
    const value = content.slice(equals + 1).trimStart();
    const end = indent + content.length;
    section.entries.set(key, {
      text: value,
      span: { ...pointSpan(file, index + 1, end - value.length), endColumn: end },
    });
    open = { key, indent };
  }
  return sections;
}
