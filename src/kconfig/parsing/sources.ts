import { dirname, join, resolve } from 'node:path';
import type { Host } from '../../host/host.js';

const WILDCARD = /[*?]|\[.+\]/;

/** As in a shell, a wildcard does not match a leading dot. */
function matcherOf(pattern: string): RegExp {
  const source = pattern.replace(/\[(!?)([^\]]+)\]|[^\w]/g, (part, negation?: string, set?: string) => {
    if (set !== undefined) return `[${negation ? '^' : ''}${set.replace(/[\\^]/g, '\\$&')}]`;
    return part === '*' ? '.*' : part === '?' ? '.' : `\\${part}`;
  });
  try {
    return new RegExp(`^${pattern.startsWith('.') ? '' : '(?!\\.)'}${source}$`);
  } catch {
    // A range that runs backwards matches nothing.
    return /(?!)/;
  }
}

export function isPattern(name: string): boolean {
  return WILDCARD.test(name);
}

/** Finds the files that `source` names, and remembers where a new file would change the answer. */
export class SourceFinder {
  readonly searchedFolders = new Set<string>();

  constructor(private readonly host: Host) {}

  /** The sorted matches below the first of the folders that has any. */
  find(name: string, folders: readonly string[]): string[] {
    for (const folder of folders) {
      const path = resolve(folder, name);
      if (this.isFile(path)) return [path];
    }
    for (const folder of folders) {
      const matches = this.match(name.startsWith('/') ? '/' : folder, name.split('/').filter(Boolean));
      if (matches.length > 0) return matches.sort();
    }
    return [];
  }

  private match(path: string, [part, ...rest]: readonly string[]): string[] {
    if (part === undefined && this.isFile(path)) return [path];
    if (part === undefined || !this.host.status(path)) {
      if (this.host.status(dirname(path))?.kind === 'directory') this.searchedFolders.add(dirname(path));
      return [];
    }
    if (!isPattern(part) || this.host.status(join(path, part))) return this.match(join(path, part), rest);
    if (this.isFile(path)) return [];
    this.searchedFolders.add(path);
    const matcher = matcherOf(part);
    return this.host.list(path).flatMap((name) => (matcher.test(name) ? this.match(join(path, name), rest) : []));
  }

  private isFile(path: string): boolean {
    return this.host.status(path)?.kind === 'file';
  }
}
