import { join, resolve } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { fileIdentity } from '../host/load-script.js';
import { PRIVATE_DIR } from '../host/paths.js';
import { type NamedModules } from './build-folder.js';

/** An empty file that is made once, and outlives a wipe. */
export function stampPath(buildDir: string): string {
  return join(buildDir, PRIVATE_DIR, 'kaon-modules.stamp');
}

/**
 * The files that a build folder remembers. A folder may have come with a source tree, and then its list is not the
 * user's; so the list counts only beside the very stamp that was there when it was given.
 */
export function rememberedModuleFiles(buildDir: string, modules: NamedModules | undefined): readonly string[] {
  if (!modules) return [];
  if (modules.stamp !== undefined && modules.stamp === fileIdentity(stampPath(buildDir))) return modules.files;
  const names = modules.files.map((file) => `'${file}'`).join(', ');
  throw new BuildError(`the build folder would load ${names}, which you have not named for this copy of the folder`, {
    notes: ["to run that code, name it with 'kaon setup --module FILE'; to drop it, use --no-module"],
  });
}

/** What to remember: the files that are named now, or else the earlier ones. */
export function modulesOver(
  host: Host,
  buildDir: string,
  named: readonly string[] | undefined,
  earlier: NamedModules | undefined,
): NamedModules | undefined {
  if (named === undefined) return rememberedModuleFiles(buildDir, earlier).length > 0 ? earlier : undefined;
  if (named.length === 0) return undefined;
  const path = stampPath(buildDir);
  if (!host.status(path, { followLinks: false })) host.writeFile(path, '');
  return { files: named.map((file) => resolve(host.cwd, file)), stamp: fileIdentity(path) };
}
