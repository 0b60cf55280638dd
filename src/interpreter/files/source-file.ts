import { basename, dirname, isAbsolute, relative } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { isWithin, joinPaths, resolveIn } from '../../host/paths.js';
import type { Build } from '../build.js';
import { SharedFolders } from '../dependencies/shared-folders.js';
import type { Scope } from '../scope.js';
import { FileObject } from './file.js';
import { ListedFiles } from './listed-files.js';

/** A project may name its own files and those outside the source tree, but not another project's. */
export function belongsToAnotherProject({ build, place }: Scope, path: string): boolean {
  if (!isWithin(build.sourceDir, path)) return false;
  if (isWithin(build.buildDir, path) && !isWithin(build.buildDir, place.sourceDir)) return false;
  return !isWithin(place.sourceDir, path) || path.startsWith(`${place.sourceDir}/${build.subprojectDir}/`);
}

/** An installed file that a dependency's variable leads to is as public as it would be on the system. */
function isPublished({ state, graph }: Build, path: string): boolean {
  return (
    state.get(SharedFolders).holds(path) &&
    graph.install.some((rule) => 'source' in rule && isWithin(rule.source, path))
  );
}

function assertInOwnProject(scope: Scope, path: string): void {
  if (!belongsToAnotherProject(scope, path) || isPublished(scope.build, path)) return;
  throw new BuildError(`'${relative(scope.build.sourceDir, path)}' belongs to another project`, {
    notes: ['let that project give it, with files() or declare_dependency(), and take it with get_variable()'],
  });
}

/** The file that a string in the current build file names. It must exist. */
export function sourceFile(scope: Scope, name: string | FileObject): FileObject {
  if (typeof name !== 'string') return name;
  const { host } = scope.build;
  const path = resolveIn(scope.sourceDir, name);
  assertInOwnProject(scope, path);
  if (scope.build.state.get(ListedFiles).has(path))
    return new FileObject(path, false, joinPaths(scope.sourceDir, name));
  const status = host.status(path);
  if (status?.kind === 'directory') throw new BuildError(`'${name}' is a folder, not a file`, { value: name });
  // A file that the build will make can be named by its absolute path.
  if (!status && isAbsolute(name) && isWithin(scope.build.buildDir, path)) return new FileObject(path, true);
  if (!status) {
    const notes = didYouMean(basename(path), host.list(dirname(path)));
    throw new BuildError(`the file '${name}' does not exist`, { notes, value: name });
  }
  return new FileObject(path, false, joinPaths(scope.sourceDir, name));
}
