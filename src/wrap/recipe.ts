import { join } from 'node:path';
import { sha256 } from '../host/digest.js';
import type { Host } from '../host/host.js';
import { ARCHIVE_ROLES } from './archive.js';
import { folderEntries } from './entries.js';
import { containedPath, listField, type Wrap } from './wrap-file.js';

/** The fields that decide what a tree holds. An archive's address is not among them, since it has a hash. */
const DECIDING_FIELDS = [
  ...['source_hash', 'patch_hash', 'lead_directory_missing', 'diff_files'],
  ...['url', 'revision', 'clone-recursive', 'push-url'],
];

export interface Recipe {
  /** It changes when the wrap or a patch is edited in a way that changes the tree. */
  readonly digest: string;
  /** The files and folders in `packagefiles` that go into the tree. */
  readonly inputs: readonly string[];
}

export function recipeOf(host: Host, { kind, home, fields }: Wrap): Recipe {
  const parts: unknown[] = [kind, ...DECIDING_FIELDS.map((key) => fields.get(key)?.text)];
  const inputs: string[] = [];
  const diffs = fields.get('diff_files');
  const files = [
    ...ARCHIVE_ROLES.flatMap((role) => (fields.has(`${role}_url`) ? [] : (fields.get(`${role}_filename`) ?? []))),
    ...(diffs ? listField(diffs).map((text) => ({ ...diffs, text })) : []),
  ];
  for (const file of files) {
    const path = join(home, 'packagefiles', containedPath(file));
    inputs.push(path);
    parts.push(sha256(host.readFile(path) ?? ''));
  }
  const overlay = fields.get('patch_directory');
  if (overlay) {
    const root = join(home, 'packagefiles', containedPath(overlay));
    inputs.push(root);
    for (const entry of folderEntries(host, root)) {
      if (entry.path.split('/').includes('.git')) continue;
      inputs.push(join(root, entry.path));
      if (entry.kind === 'file') parts.push(entry.path, sha256(entry.data), entry.mode & 0o100);
    }
  }
  return { digest: sha256(JSON.stringify(parts)), inputs };
}
