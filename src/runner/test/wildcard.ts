function toSource(piece: string): string {
  if (piece === '*') return '.*';
  if (piece === '?') return '.';
  if (piece.length === 1) return piece.replace(/[\\^$.+()[\]{}|]/, '\\$&');
  const negated = piece.startsWith('[!');
  const members = piece.slice(negated ? 2 : 1, -1).replace(/(.)-(.)/gs, (range, from, to) => (from <= to ? range : ''));
  return `[${negated ? '^' : ''}${members.replace(/[\\^[\]]/g, '\\$&')}]`;
}

/** Matches whole names as a shell does, with `*`, `?`, `[a-z]` and `[!a-z]`. */
export function wildcard(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/\[(?:!.|[^!])[^\]]*\]|./gs, toSource)}$`, 's');
}
