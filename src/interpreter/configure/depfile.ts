const WORD = /(?:\\[^\n]|[^\s\\])+/g;

/** The files that the rules of a depfile, in Make's syntax, depend on. */
export function prerequisitesOf(text: string): string[] {
  const rules = text.replaceAll('\\\n', ' ').split('\n');
  const words = rules.flatMap((rule) => /^(?:\\.|[^\\:])*:(.*)/.exec(rule)?.[1]?.match(WORD) ?? []);
  return [...new Set(words.map((word) => word.replace(/\\(.)|\$(\$)/g, '$1$2')))];
}
