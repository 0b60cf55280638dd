// pkg-config reads a line, drops its comment, expands `${name}`, and then splits flags as a shell would.

import { BuildError } from '../../interpreter/module-api.js';

/** For what the user has written in pkg-config's own syntax, where Meson escapes only spaces. */
export function escapeSpaces(text: string): string {
  return text.replaceAll(' ', '\\ ');
}

/** Makes text one word. A `${name}` in it stays a reference. */
export function escapeWord(text: string): string {
  return text.replace(/[ \t\v\f'"\\]/g, '\\$&');
}

/** Makes a path one word, with no reference in it. */
export function escapePath(path: string): string {
  return escapeWord(path).replaceAll('${', '$\\{');
}

/** A line that pkg-config reads to its end, and no further. */
export function wholeLine(text: string): string {
  if (/[\n\r\0]/.test(text)) {
    throw new BuildError(`a .pc file cannot hold a line break or a NUL, as in ${JSON.stringify(text)}`);
  }
  // Space is trimmed from the end even if it is escaped, and a last backslash would join the next line.
  return text.replace(/\\[^]|\\$|#/g, (piece, index: number) => {
    if (piece === '#') return '\\#';
    if (piece === '\\') return '\\ ';
    return index + piece.length === text.length && /\s$/.test(piece) ? `${piece}''` : piece;
  });
}
