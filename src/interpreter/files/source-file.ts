import { basename, dirname, relative, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { isWithin } from '../../host/paths.js';
import type { Scope } from '../scope.js';
import { FileObject } from './file.js';

function subprojectOwning(scope: Scope, path: string): string | undefined {
  const { sourceDir } = scope.place;
  const folder = `${sourceDir}/${scope.build.subprojectDir}/`;
  return path.startsWith(folder) && path.length > folder.length ? path.slice(folder.length).split('/')[0] : undefined;
}

/** A project may name its own files and those outside the source tree, but not another project's. */
export function assertInOwnProject(scope: Scope, path: string): void {
  const { build, place } = scope;
  if (isWithin(build.buildDir, path) && !isWithin(build.buildDir, place.sourceDir)) return;
  const notes = ['let that project give it, with files() or declare_dependency(), and take it with get_variable()'];
  const shown = (): string => relative(build.sourceDir, path);
  const owner = subprojectOwning(scope, path);
  if (owner !== undefined) throw new BuildError(`'${shown()}' belongs to the subproject '${owner}'`, { notes });
  if (place.subproject !== '' && !isWithin(place.sourceDir, path) && isWithin(build.sourceDir, path)) {
    throw new BuildError(`'${shown()}' is outside the subproject '${place.subproject}'`, { notes });
  }
}

/** The file that a string in the current build file names. It must exist. */
export function sourceFile(scope: Scope, name: string | FileObject): FileObject {
  if (typeof name !== 'string') return name;
  const { host } = scope.build;
  const path = resolve(scope.sourceDir, name);
  assertInOwnProject(scope, path);
  const status = host.status(path);
  if (status?.kind === 'directory') throw new BuildError(`'${name}' is a folder, not a file`, { value: name });
  if (!status) {
    const notes = didYouMean(basename(path), host.list(dirname(path)));
    throw new BuildError(`the file '${name}' does not exist`, { notes, value: name });
  }
  return new FileObject(path, false);
}
