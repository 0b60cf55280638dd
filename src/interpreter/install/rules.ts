import { basename, dirname, relative } from 'node:path';
import type { BuildTarget, BuildTargetKind } from '../../graph/build-target.js';
import type { TargetId } from '../../graph/inputs.js';
import type { FileCategory, InstallContent, InstallMode } from '../../graph/install.js';
import { isWithin, joinPaths } from '../../host/paths.js';
import { BuildObject } from '../../values/value.js';
import { asBuiltinCall } from '../call.js';
import type { FileObject } from '../files/file.js';
import { sourceFile } from '../files/source-file.js';
import type { Call } from '../module.js';
import type { Scope } from '../scope.js';
import { below, InstallDirectories, optionDirectory, type InstallDirectory } from './directories.js';

export interface InstallSettings {
  readonly mode?: InstallMode;
  /** Absent for the usual one. */
  readonly tag?: string;
}

export interface FileInstall extends InstallSettings {
  /** An absolute path. */
  readonly source: string;
  readonly directory: string | InstallDirectory;
  /** Its path in the directory. The default is the source's own name. */
  readonly name?: string;
}

/** What the install functions give. It has no use, but build files assign it. */
export class Installed extends BuildObject {
  constructor(readonly typeName: string) {
    super();
  }
}

const STICKY = 0o1000;

const TARGET_PLACES: Readonly<Record<BuildTargetKind, readonly [option: string, placeholder: string, tag: string]>> = {
  executable: ['bindir', 'bindir', 'runtime'],
  static_library: ['libdir', 'libdir_static', 'devel'],
  shared_library: ['libdir', 'libdir_shared', 'runtime'],
  shared_module: ['libdir', 'moduledir_shared', 'runtime'],
};

/** Gives a directory that the build file wrote its placeholder. */
export function namedDirectory(call: Call, directory: string | InstallDirectory): InstallDirectory {
  if (typeof directory !== 'string') return directory;
  return asBuiltinCall(call).scope.state.get(InstallDirectories).name(directory);
}

function withoutStickyBit(call: Call, mode: InstallMode | undefined): InstallMode | undefined {
  if (mode?.permissions === undefined || (mode.permissions & STICKY) === 0) return mode;
  call.usesDeprecated('the sticky bit on a file', '0.64.0', 'it has no effect, and is left out', 'install_mode');
  return { ...mode, permissions: mode.permissions & ~STICKY };
}

export function addInstallRule(
  call: Call,
  content: InstallContent,
  { path, name }: InstallDirectory,
  { mode, tag }: InstallSettings,
): void {
  const { scope, build } = asBuiltinCall(call);
  if (scope.place.forBuildMachine && build.isCross) return;
  build.graph.addInstallRule({
    ...content,
    span: call.span,
    project: scope.place.id,
    destination: path,
    destinationName: name,
    tag: tag ?? scope.state.get(InstallDirectories).usualTag(path),
    mode: content.kind === 'empty-directory' ? mode : withoutStickyBit(call, mode),
  });
}

/** Installs a file that is there once setup has ended: a source, or one that setup wrote. */
export function installFile(
  call: Call,
  file: FileInstall & { readonly category: FileCategory; readonly followSymlinks?: boolean },
): void {
  const { source, category, followSymlinks, name = basename(source) } = file;
  const destination = below(namedDirectory(call, file.directory), name);
  addInstallRule(call, { kind: 'file', source, category, followSymlinks }, destination, file);
}

export interface SourcesInstall extends InstallSettings {
  readonly category: FileCategory;
  readonly directory: string | InstallDirectory;
  /** New names, in the order of the sources. */
  readonly names?: readonly string[];
  readonly preservePath?: boolean;
  readonly followSymlinks?: boolean;
}

/** The folders in a file's name. A file object is named from the current folder, if it lies below that. */
function writtenFolder(scope: Scope, source: string | FileObject): string {
  if (typeof source === 'string') return dirname(source);
  const base = source.built ? scope.buildDir : scope.sourceDir;
  return isWithin(base, source.path) ? dirname(relative(base, source.path)) : '.';
}

/** Installs files that a build file names. */
export function installSources(call: Call, sources: readonly (string | FileObject)[], how: SourcesInstall): Installed {
  const { scope } = asBuiltinCall(call);
  const directory = namedDirectory(call, how.directory);
  for (const [index, source] of sources.entries()) {
    const { path } = sourceFile(scope, source);
    const folder = how.preservePath ? writtenFolder(scope, source) : '.';
    const name = joinPaths(folder === '.' ? '' : folder, how.names?.[index] ?? basename(path));
    installFile(call, { ...how, source: path, directory, name });
  }
  return new Installed(how.category === 'headers' ? 'headers' : 'data');
}

/** Installs one output of a target, which may be a whole folder. */
export function installOutput(call: Call, target: TargetId, output: FileInstall): void {
  const { source, name = basename(source) } = output;
  addInstallRule(call, { kind: 'target', target, source }, below(namedDirectory(call, output.directory), name), output);
}

/** Where a kind of build target goes when it has no `install_dir`. */
export function defaultInstallDir(scope: Scope, kind: BuildTargetKind): string {
  return scope.textOption(TARGET_PLACES[kind][0]);
}

/** Installs a build target and its aliases in its `installDir`, if it has one. */
export function installBuildTarget(call: Call, target: BuildTarget, { mode, tag }: InstallSettings): void {
  const { id, installDir, outputs, aliases } = target;
  if (installDir === undefined) return;
  const [option, placeholder, usualTag] = TARGET_PLACES[target.kind];
  const usual = optionDirectory(asBuiltinCall(call).scope, option, placeholder);
  const directory = installDir === usual.path ? usual : namedDirectory(call, installDir);
  for (const source of outputs) installOutput(call, id, { source, directory, mode, tag: tag ?? usualTag });
  for (const { name, pointsTo } of aliases) {
    // The name without a version serves only the linker.
    const aliasTag = tag ?? (name === target.soname ? usualTag : 'devel');
    addInstallRule(call, { kind: 'symlink', pointsTo, target: id }, below(directory, name), { tag: aliasTag });
  }
}

/** Tells of a directory that a module gives to the build file, so that what is installed there gets its placeholder. */
export function offerInstallDirectory(call: Call, directory: InstallDirectory): void {
  asBuiltinCall(call).scope.state.get(InstallDirectories).offer(directory);
}

/** Runs `declare`, and names what it installs in this directory after it. */
export function withInstallDirectory<T>(call: Call, directory: InstallDirectory, declare: () => T): T {
  return asBuiltinCall(call).scope.state.get(InstallDirectories).preferring(directory, declare);
}
