import { dirname, relative, resolve } from 'node:path';
import {
  BuildError,
  installDirOf,
  isBuildTarget,
  isWithin,
  type Call,
  type Variables,
} from '../../interpreter/module-api.js';
import { escapePath, escapeSpaces } from './escapes.js';
import type { Library } from './fields.js';
import { belowVariable, type Layout } from './render.js';
import type { GenerateArgs } from './signature.js';

function variablesOf(escaped: Variables, unescaped: Variables): Layout['variables'] {
  return [...[...escaped].map(([name, value]) => [name, escapeSpaces(value)] as const), ...unescaped];
}

/** Where a library is installed, if that is not `libdir`. */
export function ownInstallDir(call: Call, { target: id, path }: Library): string | undefined {
  const { project } = call;
  const target = project.nodes.target(id);
  if (!isBuildTarget(target)) return installDirOf(call, path);
  return target.installDir === project.option('libdir') ? undefined : target.installDir;
}

/** With `pkgconfig.relocatable`, the file finds the prefix from its own place. */
function prefixAsWritten({ project }: Call, prefix: string, installDir: string): string {
  if (project.option('pkgconfig.relocatable') !== true) return escapePath(prefix);
  const folder = resolve(prefix, installDir);
  if (isWithin(resolve(prefix), folder)) return belowVariable('pcfiledir', relative(folder, prefix));
  throw new BuildError(
    `a relocatable .pc file must be installed in the prefix, and '${folder}' is not in '${prefix}'`,
    {
      argument: 'install_dir',
      notes: ["install it elsewhere, or turn off the option 'pkgconfig.relocatable'"],
    },
  );
}

export function installedLayout(call: Call, args: GenerateArgs, installDir: string): Layout {
  const prefix = String(call.project.option('prefix'));
  return {
    prefix: prefixAsWritten(call, prefix, installDir),
    variables: variablesOf(args.variables, args.unescaped_variables),
    includeDirs: (args.subdirs ?? ['.']).map((folder) => belowVariable('includedir', folder)),
    libraryDir: (library) => {
      const folder = ownInstallDir(call, library);
      if (folder === undefined) return '${libdir}';
      const isInPrefix = folder.startsWith('/') && isWithin(resolve(prefix), resolve(folder));
      return belowVariable('prefix', isInPrefix ? relative(prefix, folder) : folder);
    },
  };
}

export function uninstalledLayout({ project }: Call, args: GenerateArgs, includeDirs: Iterable<string>): Layout {
  const { buildRoot, sourceRoot } = project;
  const twins = [...includeDirs].flatMap((folder) => [
    belowVariable('prefix', folder),
    belowVariable('srcdir', folder),
  ]);
  return {
    prefix: escapePath(buildRoot),
    sourceDir: escapePath(sourceRoot),
    variables: variablesOf(args.uninstalled_variables, args.unescaped_uninstalled_variables),
    includeDirs: [...new Set(twins)],
    libraryDir: ({ path }) => belowVariable('prefix', relative(buildRoot, dirname(path))),
  };
}
