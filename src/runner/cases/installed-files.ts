import { basename, dirname, join } from 'node:path';
import type { FileStatus, Host } from '../../host/host.js';
import type { JsonField } from './json-field.js';

/** Something that a case must install. */
export interface InstalledFile {
  /** Relative to the root of the installation, in the form that `withPlaceholders` gives. */
  readonly path: string;
  /** Absent for a file, which may also be a link to one. */
  readonly kind?: 'directory' | 'symlink';
}

const WINDOWS_TYPES = ['pdb', 'implib', 'implibempty', 'py_implib', 'py_limited_implib'] as const;
const TYPES = [
  ...(['file', 'exe', 'expr', 'dir', 'link', 'shared_lib'] as const),
  ...(['python_file', 'python_lib', 'python_limited_lib'] as const),
  ...WINDOWS_TYPES,
];
const OWN_PLATFORMS = ['gcc', '!cygwin', '!windows'];
const OTHER_PLATFORMS = ['msvc', 'cygwin', 'windows'];

/** Hides what depends on the Python that was found. */
function withPlaceholders(path: string): string {
  return path
    .replace(/@PYTHON_P(LAT|URE)LIB@|(local\/)?lib\w*\/py[^/]+\/(site|dist)-packages/, '@PYTHON_LIB@')
    .replace(/\.(cpython|pypy)[^/.]*\.so$/, '.@PYTHON_ABI@.so');
}

function fileOfType(type: (typeof TYPES)[number], path: string, version: string | undefined): InstalledFile[] {
  switch (type) {
    case 'file':
    case 'exe':
    case 'python_file':
      return [{ path }];
    case 'dir':
      return [{ path, kind: 'directory' }];
    case 'link':
      return [{ path, kind: 'symlink' }];
    case 'expr':
      return [{ path: path.replaceAll('?lib', 'lib').replace(/\?so$/, '.so') }];
    case 'shared_lib':
      return [{ path: join(dirname(path), `lib${basename(path)}.so${version ? `.${version}` : ''}`) }];
    case 'python_lib':
      return [{ path: `${path}.@PYTHON_ABI@.so` }];
    case 'python_limited_lib':
      return [{ path: `${path}.abi3.so` }];
    default:
      return [];
  }
}

/** The entries of `installed` that hold on this platform. */
export function readInstalledFiles(list: JsonField): InstalledFile[] {
  return list.items().flatMap((item) => {
    const { type, file, version, platform } = item.members('type', 'file', 'version', 'platform', 'language');
    if (OTHER_PLATFORMS.includes(platform.given?.choice(...OWN_PLATFORMS, ...OTHER_PLATFORMS) ?? '')) return [];
    return fileOfType(type.choice(...TYPES), withPlaceholders(join(file.text())), version.given?.text());
  });
}

/** All that is below a folder, by relative path. Links are not followed. */
export function listTree(host: Host, root: string, folder = ''): [string, FileStatus['kind']][] {
  return host.list(join(root, folder)).flatMap((name): [string, FileStatus['kind']][] => {
    const path = join(folder, name);
    const kind = host.status(join(root, path), { followLinks: false })?.kind ?? 'other';
    return [[path, kind], ...(kind === 'directory' ? listTree(host, root, path) : [])];
  });
}

/** How the tree under `root` differs from what is expected. */
export function checkInstalledFiles(host: Host, root: string, expected: readonly InstalledFile[]): string[] {
  const tree = listTree(host, root).filter(([path]) => !path.includes('__pycache__'));
  const found = new Map(tree.map(([path, kind]) => [withPlaceholders(path), kind]));
  const problems = expected.flatMap(({ path, kind }) => {
    const actual = found.get(path);
    if (actual === undefined) return [`not installed: ${path}`];
    const fits = kind ? kind === actual : actual !== 'directory';
    return fits ? [] : [`installed as a ${actual}, not as a ${kind ?? 'file'}: ${path}`];
  });
  const isListed = (path: string): boolean =>
    expected.some((entry) => entry.path === path || (entry.kind === 'directory' && path.startsWith(`${entry.path}/`)));
  const extra = [...found].filter(([path, kind]) => kind !== 'directory' && !isListed(path));
  return [...problems, ...extra.map(([path]) => `installed, but not listed in test.json: ${path}`)];
}
