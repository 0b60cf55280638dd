// Paths as plain text, cut where Python's `os.path` cuts them: nothing is normalised, and a final slash counts.

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function parentOf(path: string): string {
  const head = path.slice(0, path.lastIndexOf('/') + 1);
  return head.replace(/\/+$/, '') || head || '.';
}

/** From the last dot of the name. The dots that a name starts with do not count. */
export function suffixOf(path: string): string {
  return /\.[^.]*$/.exec(nameOf(path).replace(/^\.+/, ''))?.[0] ?? '';
}

export function withoutSuffix(path: string): string {
  return path.slice(0, path.length - suffixOf(path).length);
}
