/** Whether a path is a folder or lies below it. Both are absolute and normalised. */
export function isWithin(folder: string, path: string): boolean {
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/' || folder === '/');
}

/** Joins as Meson's `/` does: an absolute part starts over, and nothing is normalised. */
export function joinPaths(...parts: readonly string[]): string {
  return parts.reduce((path, part) => {
    if (part.startsWith('/') || path === '') return part;
    return path.endsWith('/') ? path + part : `${path}/${part}`;
  }, '');
}
