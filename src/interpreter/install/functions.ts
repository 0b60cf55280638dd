import { basename, isAbsolute, normalize, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { joinPaths } from '../../host/paths.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, listOf, many, oneOf, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { file } from '../files/file.js';
import { sourceFile } from '../files/source-file.js';
import { below, optionDirectory } from './directories.js';
import { installMode } from './mode.js';
import { addInstallRule, installFile, Installed, installSources, namedDirectory } from './rules.js';

const source = oneOf(str, file);
const installDir = str.doc('The directory, relative to the prefix unless it is absolute.');
const installTag = str.optional().doc('The name by which `kaon install --tags` selects it.');
const preservePath = bool.default(false).doc('Keeps the folders in the names of the files.');
const followSymlinks = bool
  .optional()
  .since('1.3.0')
  .doc('Whether a symbolic link is installed as a copy of what it points to, which is the default.');

const INSTALL_DATA = signature({
  doc: "Installs files as they are, by default in the project's own folder in `datadir`.",
  returns: 'data',
  rest: source,
  keywords: {
    sources: many(source).doc('More files.'),
    rename: many(str).since('0.46.0').doc('A new name for each file, which may have folders.'),
    install_dir: installDir.optional(),
    install_mode: installMode.since('0.38.0'),
    install_tag: installTag.since('0.60.0'),
    preserve_path: preservePath.since('0.64.0'),
    follow_symlinks: followSymlinks,
  },
});

const INSTALL_HEADERS = signature({
  doc: 'Installs headers, by default in `includedir`.',
  returns: 'headers',
  rest: source,
  keywords: {
    subdir: str.optional().doc('A folder in `includedir`. It excludes `install_dir`.'),
    install_dir: installDir.optional(),
    install_mode: installMode.since('0.47.0'),
    install_tag: installTag.since('1.11.0'),
    preserve_path: preservePath.since('0.63.0'),
    follow_symlinks: followSymlinks,
  },
});

const INSTALL_MAN = signature({
  doc: "Installs manual pages, by default in the folder of `mandir` that each one's suffix names.",
  returns: 'man',
  rest: source,
  keywords: {
    locale: str.optional().since('0.58.0').doc("With `'fr'`, `tool.fr.1` becomes `fr/man1/tool.1`."),
    install_dir: installDir.optional(),
    install_mode: installMode.since('0.47.0'),
    install_tag: installTag.since('1.11.0'),
  },
});

const INSTALL_SUBDIR = signature({
  doc: 'Installs a folder of the source tree, with all that it holds at the time of installing.',
  returns: 'install_dir',
  positional: { folder: str },
  keywords: {
    install_dir: installDir,
    strip_directory: bool.default(false).since('0.45.0').doc('Installs what is in the folder, not the folder itself.'),
    exclude_files: listOf(str).check(relativeOnly).default([]).doc('Paths inside the folder.'),
    exclude_directories: listOf(str).check(relativeOnly).default([]).since('0.47.0').doc('Paths inside the folder.'),
    install_mode: installMode.since('0.38.0'),
    install_tag: installTag.since('0.60.0'),
    follow_symlinks: followSymlinks,
  },
});

const INSTALL_EMPTYDIR = signature({
  doc: 'Makes directories when installing. One that is there keeps its content.',
  returns: 'empty_dir',
  since: '0.60.0',
  rest: str,
  minRest: 1,
  keywords: { install_mode: installMode, install_tag: installTag },
});

const INSTALL_SYMLINK = signature({
  doc: 'Installs a symbolic link.',
  returns: 'symlink',
  since: '0.61.0',
  positional: {
    name: str.check((name) =>
      name.includes('/') ? 'must be a plain name; its folder goes in install_dir' : undefined,
    ),
  },
  keywords: {
    pointing_to: str.doc('The text of the link. `DESTDIR` is not added to it.'),
    install_dir: installDir,
    install_tag: installTag,
  },
});

function relativeOnly(paths: readonly string[]): string | undefined {
  const absolute = paths.find((path) => isAbsolute(path));
  return absolute === undefined ? undefined : `must be relative to the installed folder, but has '${absolute}'`;
}

function tidy(path: string): string {
  return normalize(path).replace(/\/$/, '');
}

export class InstallFunctions {
  @typedKwargs(INSTALL_DATA)
  installData(call: BuiltinCall, args: Args<typeof INSTALL_DATA>): Installed {
    const { scope } = call;
    const sources = [...args.rest, ...args.sources];
    if (args.rename.length > 0 && args.rename.length !== sources.length) {
      const message = `rename must have one name for each of the ${sources.length} files, but has ${args.rename.length}`;
      throw new BuildError(message, { argument: 'rename' });
    }
    if (args.install_dir === undefined && scope.place.subproject !== '') {
      call.usesNewFeature('install_data() with no install_dir in a subproject', '1.3.0');
    }
    if (args.install_dir === undefined && args.preserve_path) {
      call.usesNewFeature('install_data() with preserve_path and no install_dir', '1.3.0');
    }
    return installSources(call, sources, {
      category: 'data',
      directory: args.install_dir || below(optionDirectory(scope, 'datadir'), scope.info.name),
      names: args.rename,
      preservePath: args.preserve_path,
      followSymlinks: args.follow_symlinks,
      mode: args.install_mode,
      tag: args.install_tag,
    });
  }

  @typedKwargs(INSTALL_HEADERS)
  installHeaders(call: BuiltinCall, args: Args<typeof INSTALL_HEADERS>): Installed {
    const { subdir, install_dir } = args;
    if (subdir !== undefined && install_dir !== undefined) {
      throw new BuildError('install_headers() takes either install_dir or subdir, not both', { argument: 'subdir' });
    }
    if (subdir?.startsWith('/')) call.warn('subdir should be relative; use install_dir', { argument: 'subdir' });
    return installSources(call, args.rest, {
      category: 'headers',
      directory: install_dir ?? below(optionDirectory(call.scope, 'includedir'), subdir ?? ''),
      preservePath: args.preserve_path,
      followSymlinks: args.follow_symlinks,
      mode: args.install_mode,
      tag: args.install_tag ?? 'devel',
    });
  }

  @typedKwargs(INSTALL_MAN)
  installMan(call: BuiltinCall, args: Args<typeof INSTALL_MAN>): Installed {
    const { locale } = args;
    for (const page of args.rest) {
      const { path } = sourceFile(call.scope, page);
      const name = basename(path);
      const section = /\.([1-9])$/.exec(name)?.[1];
      if (section === undefined) {
        throw new BuildError(`the manual page '${name}' must end in its section, from .1 to .9`, { value: name });
      }
      installFile(call, {
        category: 'man',
        source: path,
        directory: args.install_dir ?? below(optionDirectory(call.scope, 'mandir'), locale ?? '', `man${section}`),
        name: locale ? name.replaceAll(`.${locale}`, '') : name,
        mode: args.install_mode,
        tag: args.install_tag ?? 'man',
      });
    }
    return new Installed('man');
  }

  @typedKwargs(INSTALL_SUBDIR)
  installSubdir(call: BuiltinCall, args: Args<typeof INSTALL_SUBDIR>): Installed {
    const { host } = call.build;
    const written = joinPaths(call.scope.sourceDir, args.folder).replace(/\/+$/, '');
    const source = resolve(written);
    if (host.status(source)?.kind !== 'directory' || host.list(source).length === 0) {
      call.usesDeprecated('install_subdir() of an empty or missing folder', '0.60.0', 'use install_emptydir()');
    }
    const directory = namedDirectory(call, args.install_dir);
    addInstallRule(
      call,
      {
        kind: 'directory',
        source,
        excludeFiles: args.exclude_files.map(tidy),
        excludeDirectories: args.exclude_directories.map(tidy),
        followSymlinks: args.follow_symlinks,
      },
      args.strip_directory ? directory : below(directory, basename(written)),
      { mode: args.install_mode, tag: args.install_tag },
    );
    return new Installed('install_dir');
  }

  @typedKwargs(INSTALL_EMPTYDIR)
  installEmptydir(call: BuiltinCall, args: Args<typeof INSTALL_EMPTYDIR>): Installed {
    // Meson takes several, but makes only the first.
    if (args.rest.length > 1) call.usesExtension('install_emptydir() of several directories', 1);
    const settings = { mode: args.install_mode, tag: args.install_tag };
    for (const path of args.rest)
      addInstallRule(call, { kind: 'empty-directory' }, namedDirectory(call, path), settings);
    return new Installed('empty_dir');
  }

  @typedKwargs(INSTALL_SYMLINK)
  installSymlink(call: BuiltinCall, args: Args<typeof INSTALL_SYMLINK>): Installed {
    const destination = below(namedDirectory(call, args.install_dir), args.name);
    addInstallRule(call, { kind: 'symlink', pointsTo: args.pointing_to }, destination, { tag: args.install_tag });
    return new Installed('symlink');
  }
}
