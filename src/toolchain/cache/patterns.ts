/** A pattern that matches where any of these does. `^` and `$` also match at the ends of lines. */
export function anyOf(...patterns: readonly RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => `(?:${source})`).join('|'), 'm');
}
