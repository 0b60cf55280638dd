import { createHash, getHashes } from 'node:crypto';
import { relative, resolve } from 'node:path';
import {
  addCustomTarget,
  BuildError,
  buildFolder,
  assertTextSize,
  decodeText,
  MAX_TEXT_BYTES,
  didYouMean,
  FileObject,
  isWithin,
  Module,
  shellScript,
  typedKwargs,
  UTF_8,
  type Args,
  type Call,
  type ModuleDefinition,
  type Value,
} from '../../interpreter/module-api.js';
import { absolutePath, expandUser, writtenPath } from './locations.js';
import { nameOf, parentOf, suffixOf, withoutSuffix } from './path-text.js';
import * as S from './signatures.js';

/** Python's names for the digests that Node names otherwise. */
const DIGEST_NAMES = new Map([
  ['blake2b', 'blake2b512'],
  ['blake2s', 'blake2s256'],
]);

/** As in Meson, `missing/../a` and `a/` both lead to the file `a`. */
function locate({ project }: Call, path: string | FileObject): string {
  return resolve(project.host.realPath(absolutePath(project, path)));
}

function kindAt(call: Call, path: string | FileObject): string | undefined {
  return call.project.host.status(locate(call, path))?.kind;
}

function regularFile(call: Call, path: string | FileObject): string {
  const kind = kindAt(call, path);
  if (kind === 'file') return locate(call, path);
  const problem = kind === undefined ? 'does not exist' : 'is not a regular file';
  throw new BuildError(`'${writtenPath(call.project, path)}' ${problem}`, { argument: 0 });
}

function contentsOf(call: Call, path: string | FileObject, limit?: number): Uint8Array {
  return call.project.host.readFile(regularFile(call, path), limit) ?? new Uint8Array();
}

class FsModule extends Module {
  readonly typeName = 'fs';

  @typedKwargs(S.EXISTS)
  exists(call: Call, { path }: Args<typeof S.EXISTS>): boolean {
    return kindAt(call, path) !== undefined;
  }

  @typedKwargs(S.IS_DIR)
  isDir(call: Call, { path }: Args<typeof S.IS_DIR>): boolean {
    return kindAt(call, path) === 'directory';
  }

  @typedKwargs(S.IS_FILE)
  isFile(call: Call, { path }: Args<typeof S.IS_FILE>): boolean {
    return kindAt(call, path) === 'file';
  }

  @typedKwargs(S.IS_SYMLINK)
  isSymlink({ project }: Call, { path }: Args<typeof S.IS_SYMLINK>): boolean {
    return project.host.status(absolutePath(project, path), { followLinks: false })?.kind === 'symlink';
  }

  @typedKwargs(S.IS_ABSOLUTE)
  isAbsolute({ project }: Call, { path }: Args<typeof S.IS_ABSOLUTE>): boolean {
    return writtenPath(project, path).startsWith('/');
  }

  @typedKwargs(S.IS_SAMEPATH)
  isSamepath(call: Call, { first, second }: Args<typeof S.IS_SAMEPATH>): boolean {
    return kindAt(call, first) !== undefined && locate(call, first) === locate(call, second);
  }

  @typedKwargs(S.HASH)
  hash(call: Call, { path, algorithm }: Args<typeof S.HASH>): string {
    const name = DIGEST_NAMES.get(algorithm) ?? algorithm.toLowerCase().replace('_', '-');
    if (!getHashes().includes(name)) {
      throw new BuildError(`there is no hash algorithm '${algorithm}'`, {
        argument: 1,
        notes: didYouMean(name, getHashes()),
      });
    }
    return createHash(name).update(contentsOf(call, path)).digest('hex');
  }

  @typedKwargs(S.SIZE)
  size(call: Call, { path }: Args<typeof S.SIZE>): number {
    return call.project.host.status(regularFile(call, path))?.size ?? 0;
  }

  @typedKwargs(S.READ)
  read(call: Call, { path, encoding }: Args<typeof S.READ>): string {
    const { project } = call;
    const file = resolve(absolutePath(project, path));
    if (isWithin(project.buildRoot, file) && !isWithin(project.buildRoot, project.sourceRoot)) {
      const notes = ['setup would then have to run again after each run; read the source of the file instead'];
      throw new BuildError('fs.read() cannot read a file in the build folder', { argument: 0, notes });
    }
    const bytes = contentsOf(call, path, MAX_TEXT_BYTES);
    assertTextSize(bytes, file);
    project.dependOnFile(file);
    if (encoding === UTF_8) return decodeText(bytes, file);
    return encoding.decode(bytes, writtenPath(project, path)).replace(/\r\n?/g, '\n');
  }

  @typedKwargs(S.EXPANDUSER)
  expanduser({ project }: Call, { path }: Args<typeof S.EXPANDUSER>): string {
    return expandUser(project.host, path);
  }

  @typedKwargs(S.AS_POSIX)
  asPosix(_call: Call, { path }: Args<typeof S.AS_POSIX>): string {
    return path.replaceAll('\\', '/');
  }

  @typedKwargs(S.PARENT)
  parent({ project }: Call, { path }: Args<typeof S.PARENT>): string {
    return parentOf(writtenPath(project, path));
  }

  @typedKwargs(S.NAME)
  name({ project }: Call, { path }: Args<typeof S.NAME>): string {
    return nameOf(writtenPath(project, path));
  }

  @typedKwargs(S.STEM)
  stem({ project }: Call, { path }: Args<typeof S.STEM>): string {
    return nameOf(withoutSuffix(writtenPath(project, path)));
  }

  @typedKwargs(S.SUFFIX)
  suffix({ project }: Call, { path }: Args<typeof S.SUFFIX>): string {
    return suffixOf(writtenPath(project, path));
  }

  @typedKwargs(S.REPLACE_SUFFIX)
  replaceSuffix({ project }: Call, { path, suffix }: Args<typeof S.REPLACE_SUFFIX>): string {
    return withoutSuffix(writtenPath(project, path)) + suffix;
  }

  @typedKwargs(S.RELATIVE_TO)
  relativeTo({ project }: Call, { target, start }: Args<typeof S.RELATIVE_TO>): string {
    return relative(absolutePath(project, start), absolutePath(project, target)) || '.';
  }

  @typedKwargs(S.COPYFILE)
  copyfile(call: Call, args: Args<typeof S.COPYFILE>): Value {
    const { source, install, install_dir, install_mode, install_tag, build_subdir } = args;
    return addCustomTarget(call, {
      input: [source],
      output: [args.name || nameOf(writtenPath(call.project, source))],
      outputDir: buildFolder(call, build_subdir),
      // Through the shell, so that cp is no input of the rule: a copy older than cp would never be up to date.
      command: [...shellScript('cp -fp -- "$1" "$2"'), '@INPUT@', '@OUTPUT@'],
      build_by_default: true,
      install,
      install_dir: install_dir ? [install_dir] : [],
      install_mode,
      install_tag: install_tag ? [install_tag] : [],
    });
  }
}

export const FS_MODULE: ModuleDefinition = {
  doc: 'Looks at files, and takes paths apart. A relative path starts at the current source folder.',
  since: '0.53.0',
  create: () => new FsModule(),
};
