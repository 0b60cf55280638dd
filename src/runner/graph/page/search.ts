import type { OutlineNode } from './model.js';

interface Entry {
  readonly node: OutlineNode;
  readonly name: string;
  readonly text: string;
}

function rankOf({ name }: Entry, words: readonly string[]): number {
  const phrase = words.join(' ');
  const signs = [name === phrase, name.startsWith(phrase), words.every((word) => name.includes(word))];
  return signs.filter(Boolean).length;
}

/** Gives a function that finds the nodes which have every word of a query, those with them in their names first. */
export function searcher(nodes: readonly OutlineNode[]): (query: string) => OutlineNode[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const entries = nodes
    .toSorted((a, b) => compare(a.name, b.name))
    .map((node): Entry => {
      const text = [node.name, node.project, node.file, ...Object.values(node.facts).flat()].join('\n');
      return { node, name: node.name.toLowerCase(), text: text.toLowerCase() };
    });
  return (query) => {
    const words = query.toLowerCase().match(/\S+/g) ?? [];
    return entries
      .filter(({ text }) => words.every((word) => text.includes(word)))
      .map((entry) => ({ node: entry.node, rank: rankOf(entry, words) }))
      .sort((a, b) => b.rank - a.rank)
      .map(({ node }) => node);
  };
}
