import { methodsOf, methodsOfPrototype, type Method, type Signature } from '../values/signature.js';
import type { Type, Versioned } from '../values/types.js';
import type { Area } from './area.js';
import type { ModuleDefinition } from './module.js';

function versionNotes({ since, deprecated, extension }: Versioned): string[] {
  const advice = deprecated?.advice ? `: ${deprecated.advice}` : '';
  return [
    ...(since ? [`Since ${since}.`] : []),
    ...(deprecated ? [`Deprecated since ${deprecated.since}${advice}.`] : []),
    ...(extension ? ['Only in kaon.'] : []),
  ];
}

function shownDefault({ traits: { optional, fallback } }: Type<unknown>): string {
  if (!optional) return ', required';
  if (typeof fallback === 'string' && fallback !== '') return `, default \`'${fallback}'\``;
  return typeof fallback === 'boolean' || typeof fallback === 'number' ? `, default \`${fallback}\`` : '';
}

function parameterLine(name: string, type: Type<unknown>): string {
  const text = [type.traits.doc, ...versionNotes(type.traits)].filter(Boolean).join(' ');
  return `- \`${name}\` (\`${type.name}\`${shownDefault(type)})${text && ' '}${text}`;
}

function callForm(name: string, { positional = {}, rest, keywords, returns }: Signature): string {
  const parts = Object.entries(positional).map(
    ([key, type]) => `${key}${type.traits.optional ? '?' : ''}: ${type.name}`,
  );
  if (rest) parts.push(rest.name.includes('|') ? `(${rest.name})...` : `${rest.name}...`);
  if (keywords) parts.push('keywords');
  return `${name}(${parts.join(', ')})${returns ? ` -> ${returns}` : ''}`;
}

/** One page of the reference, in Markdown. A keyword that several of its functions share is described once. */
export class Page {
  private readonly blocks: string[];
  private readonly described = new Map<Type<unknown>, Map<string, string>>();

  constructor(title: string, introduction: readonly string[] = []) {
    this.blocks = [`# ${title}`, ...introduction];
  }

  section(title: string, prefix: string, methods: Iterable<Method>): void {
    const sorted = [...methods].sort((a, b) => (a.name < b.name ? -1 : 1));
    if (sorted.length > 0) this.blocks.push(`## ${title}`);
    for (const { name, signature } of sorted) this.method(prefix + name, signature);
  }

  objects(classes: Area['objects']): void {
    for (const [name, { prototype }] of Object.entries(classes)) {
      this.section(`\`${name}\``, `${name}.`, methodsOfPrototype(prototype as object).values());
    }
  }

  private method(name: string, signature: Signature): void {
    const lines = Object.entries(signature.positional ?? {})
      .filter(([, type]) => type.traits.doc)
      .map(([key, type]) => parameterLine(key, type));
    const repeated = new Map<string, string[]>();
    for (const [keyword, type] of Object.entries(signature.keywords ?? {})) {
      const places = this.described.get(type) ?? new Map<string, string>();
      const first = places.get(keyword);
      if (first === undefined) {
        this.described.set(type, places.set(keyword, name));
        lines.push(parameterLine(`${keyword}:`, type));
      } else repeated.set(first, [...(repeated.get(first) ?? []), `\`${keyword}\``]);
    }
    for (const [first, keywords] of repeated) lines.push(`- As in \`${first}()\`: ${keywords.join(', ')}`);
    const text = [signature.doc, ...versionNotes(signature)].join(' ');
    this.blocks.push(
      `### \`${name}()\``,
      `\`${callForm(name, signature)}\``,
      text,
      ...(lines.length > 0 ? [lines.join('\n')] : []),
    );
  }

  toString(): string {
    return `${this.blocks.join('\n\n')}\n`;
  }
}

export function modulePage(name: string, definition: ModuleDefinition): Page {
  const imported = `\`import('${definition.unstable ? 'unstable-' : ''}${name}')\`.`;
  const page = new Page(`The \`${name}\` module`, [[imported, definition.doc, ...versionNotes(definition)].join(' ')]);
  page.section('Methods', `${name}.`, methodsOf(definition.create()).values());
  page.objects(definition.objects ?? {});
  return page;
}
