import { relative, resolve } from 'node:path';

/** The folder of a build folder that holds what only kaon reads. */
export const PRIVATE_DIR = 'meson-private';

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

/** A part that is empty, `.` or `..`. An absolute path starts with an empty one. */
const ODD_PART = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** As `resolve` from an absolute and normalised folder, but it does not go through the whole path again. */
export function resolveIn(folder: string, path: string): string {
  if (path.startsWith('/') && !ODD_PART.test(path.slice(1))) return path;
  return folder === '/' || ODD_PART.test(path) ? resolve(folder, path) : `${folder}/${path}`;
}

/** Gives `relative` from one folder, for many absolute and normalised paths. Each folder is worked out once. */
export function relativeFrom(base: string): (path: string) => string {
  const known = new Map<string, string>();
  const relativeOf = (path: string): string => {
    let result = known.get(path);
    if (result === undefined) {
      const slash = path.lastIndexOf('/');
      const isPlain = slash > 0 && !isWithin(path, base) && !ODD_PART.test(path.slice(slash + 1));
      result = isPlain ? joinPaths(relativeOf(path.slice(0, slash)), path.slice(slash + 1)) : relative(base, path);
      known.set(path, result);
    }
    return result;
  };
  return relativeOf;
}
