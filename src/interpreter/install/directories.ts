import { dirname, extname, join, relative, resolve } from 'node:path';
import { isWithin, joinPaths } from '../../host/paths.js';
import type { Scope } from '../scope.js';

/** Of two options with one value, the earlier gives the name. */
const DIRECTORY_OPTIONS = [
  'bindir',
  'libdir',
  'includedir',
  'datadir',
  'sbindir',
  'libexecdir',
  'mandir',
  'infodir',
  'localedir',
  'licensedir',
  'sysconfdir',
  'localstatedir',
  'sharedstatedir',
];

const LIBRARY_TAGS = new Map([
  ['.a', 'devel'],
  ['.pc', 'devel'],
  ['.so', 'runtime'],
  ['.dll', 'runtime'],
]);

/** A directory to install in, as written and with its placeholder: `lib/x` and `{libdir}/x`. */
export interface InstallDirectory {
  readonly path: string;
  readonly name: string;
}

export function below({ path, name }: InstallDirectory, ...parts: readonly string[]): InstallDirectory {
  return { path: joinPaths(path, ...parts), name: joinPaths(name, ...parts) };
}

export function optionDirectory(scope: Scope, option: string, placeholder: string = option): InstallDirectory {
  return { path: scope.textOption(option), name: `{${placeholder}}` };
}

/**
 * Knows the directories that have a placeholder. Strings do not remember the option that they came from, so a
 * destination is named after the deepest such directory that holds it, which denotes the same place.
 */
export class InstallDirectories {
  private readonly prefix: string;
  /** By absolute path. */
  private readonly placeholders = new Map<string, string>();

  constructor(private readonly scope: Scope) {
    this.prefix = scope.textOption('prefix');
    const options = DIRECTORY_OPTIONS.map((option) => optionDirectory(scope, option)).filter(({ path }) => path !== '');
    for (const directory of [{ path: '', name: '{prefix}' }, ...options.toReversed()]) this.offer(directory);
  }

  private absolute(path: string): string {
    return resolve('/', this.prefix, path);
  }

  /** Adds a directory that a module has told the build file of. Of two with one path, the later gives the name. */
  offer({ path, name }: InstallDirectory): void {
    this.placeholders.set(this.absolute(path), name.replace(/\/+$/, ''));
  }

  /** Offers a directory only while `declare` runs. */
  preferring<T>(directory: InstallDirectory, declare: () => T): T {
    const path = this.absolute(directory.path);
    const earlier = this.placeholders.get(path);
    this.offer(directory);
    try {
      return declare();
    } finally {
      if (earlier === undefined) this.placeholders.delete(path);
      else this.placeholders.set(path, earlier);
    }
  }

  name(path: string): InstallDirectory {
    const whole = this.absolute(path);
    for (let folder = whole; ; folder = dirname(folder)) {
      const placeholder = this.placeholders.get(folder);
      if (placeholder !== undefined) return { path, name: join(placeholder, relative(folder, whole)) };
      if (folder === '/') return { path, name: path };
    }
  }

  /** The tag that files in this place usually have. */
  usualTag(destination: string): string | undefined {
    const whole = this.absolute(destination);
    const isIn = (option: string): boolean => isWithin(this.absolute(this.scope.textOption(option)), whole);
    if (isIn('bindir') || isIn('sbindir')) return 'runtime';
    if (isIn('libdir')) return LIBRARY_TAGS.get(extname(whole));
    if (isIn('includedir')) return 'devel';
    if (isIn('localedir')) return 'i18n';
    const parts = whole.split('/');
    if (parts.includes('installed-tests')) return 'tests';
    return parts.includes('systemtap') ? 'systemtap' : undefined;
  }
}
