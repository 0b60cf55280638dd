const SUBSTITUTES: readonly (readonly [RegExp, string])[] = [
  [/[‘’‚‛“”„‟«»]/, 'this is a curly quote; type a straight one'],
  [/[^\S \t\n]|[\u200b-\u200d\u2060]/, 'this is a no-break or other special space; type a plain one'],
  [/[\u2010-\u2015\u2212]/, "this is a typographic dash; type a plain '-'"],
];

/** Says what a word processor or a web page has put in place of a plain character, if the text has such a thing. */
export function typographicCause(text: string): string | undefined {
  return SUBSTITUTES.find(([pattern]) => pattern.test(text))?.[1];
}
