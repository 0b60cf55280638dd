import { extname, relative, resolve } from 'node:path';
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
  private readonly options: readonly InstallDirectory[];
  private readonly offered: InstallDirectory[] = [];
  private preferred: readonly InstallDirectory[] = [];

  constructor(private readonly scope: Scope) {
    this.prefix = scope.textOption('prefix');
    this.options = DIRECTORY_OPTIONS.map((option) => optionDirectory(scope, option))
      .filter(({ path }) => path !== '')
      .map((directory) => this.absolute(directory));
  }

  private absolute({ path, name }: InstallDirectory): InstallDirectory {
    return { path: resolve('/', this.prefix, path), name: name.replace(/\/+$/, '') };
  }

  /** Adds a directory that a module has told the build file of. Of two with one path, the later gives the name. */
  offer(directory: InstallDirectory): void {
    this.offered.unshift(this.absolute(directory));
  }

  /** Names whatever `declare` installs in this directory after it. */
  preferring<T>(directory: InstallDirectory, declare: () => T): T {
    this.preferred = [this.absolute(directory)];
    try {
      return declare();
    } finally {
      this.preferred = [];
    }
  }

  name(path: string): InstallDirectory {
    const whole = resolve('/', this.prefix, path);
    let best: InstallDirectory | undefined;
    for (const known of [...this.preferred, ...this.offered, ...this.options]) {
      if (isWithin(known.path, whole) && known.path.length > (best?.path.length ?? 0)) best = known;
    }
    if (best) return { path, name: joinPaths(best.name, whole.slice(best.path.length + 1)) };
    const inPrefix = isWithin(resolve('/', this.prefix), whole);
    return { path, name: inPrefix ? joinPaths('{prefix}', relative(this.prefix, whole)) : path };
  }

  /** The tag that files in this place usually have. */
  usualTag(destination: string): string | undefined {
    const whole = resolve('/', this.prefix, destination);
    const isIn = (option: string): boolean => isWithin(resolve('/', this.prefix, this.scope.textOption(option)), whole);
    if (isIn('bindir') || isIn('sbindir')) return 'runtime';
    if (isIn('libdir')) return LIBRARY_TAGS.get(extname(whole));
    if (isIn('includedir')) return 'devel';
    if (isIn('localedir')) return 'i18n';
    const parts = whole.split('/');
    if (parts.includes('installed-tests')) return 'tests';
    return parts.includes('systemtap') ? 'systemtap' : undefined;
  }
}
