import { dirname, join } from 'node:path';
import type { Host } from '../host/host.js';
import { FeatureResolver } from './features.js';
import { readLockFile } from './lock-file.js';
import { ManifestReader, packageSection } from './manifest.js';
import { findMembers } from './members.js';
import type { Package, Workspace, WorkspaceOptions } from './model.js';
import { PackageSet } from './packages.js';
import { Profiles } from './profiles.js';
import { rootFeatures } from './root-features.js';
import { CrateSources } from './sources.js';
import type { TomlTable } from './toml.js';
import { collectUnits } from './units.js';

const RESOLVERS = { '1': 1, '2': 2, '3': 3 } as const;

function resolverOf(file: TomlTable, root: Package | undefined): Workspace['resolver'] {
  const choose = (table?: TomlTable): keyof typeof RESOLVERS | undefined => table?.choice('resolver', ['1', '2', '3']);
  const written = choose(file.table('workspace')) ?? choose(packageSection(file));
  if (written !== undefined) return RESOLVERS[written];
  return root?.edition === '2024' ? 3 : root?.edition === '2021' ? 2 : 1;
}

/** Opens the workspace of `file`, as seen from the package in `currentDir`. */
function open(
  host: Host,
  reader: ManifestReader,
  file: TomlTable,
  currentDir: string,
  options: WorkspaceOptions,
): Workspace {
  const dir = dirname(file.file);
  if (!file.has('workspace') && packageSection(file) === undefined) {
    throw file.error(undefined, 'the manifest has neither [package] nor [workspace]');
  }
  const lock = reader.memo.read(options.lockPath ?? join(dir, 'Cargo.lock'), readLockFile);
  if (lock !== undefined) options.onRead?.(lock.path);
  const sources = new CrateSources(host, dir, options, reader);
  const packages = new PackageSet(dir, reader, sources, lock, options);
  const load = (folder: string): Package => packages.load(folder);
  const folders = findMembers(host, reader, file, load);
  const members = folders.all.map(load);
  const memberSet = new Set(members);
  const memberAt = (folder: string): Package | undefined => members.find((member) => member.dir === folder);
  const root = memberAt(currentDir);
  const resolver = resolverOf(file, memberAt(dir));
  const defaultMembers = (currentDir === dir ? folders.defaults?.map(load) : undefined) ?? (root ? [root] : members);
  const profiles = new Profiles([file, ...sources.config.files.toReversed()], (unit) => memberSet.has(unit.package));

  const names = new Map<string, Package>();
  for (const member of members) {
    const other = names.get(member.name);
    if (other) throw file.error('workspace', `two members are named '${member.name}': ${other.dir} and ${member.dir}`);
    names.set(member.name, member);
  }
  return {
    dir,
    manifest: file.data,
    resolver,
    lock,
    root,
    members,
    listedMembers: folders.listed.map(load),
    defaultMembers,
    environment: sources.config.environment(),
    rustFlags: (platform) => sources.config.rustFlags(platform),
    profile: (name, unit) => profiles.resolve(name, unit),
    profileSettings: (name, unit) => profiles.settings(name, unit),
    isReleaseProfile: (name) => profiles.isRelease(name),
    checkLock: () => packages.checkLock(members),
    resolve(request) {
      const roots = request.roots ?? defaultMembers;
      packages.checkLock(roots.filter((pkg) => memberSet.has(pkg)));
      const features = rootFeatures(roots, request, resolver === 1 ? root : undefined);
      const featureResolver = new FeatureResolver(packages, request, features, resolver === 1);
      return collectUnits(packages, featureResolver, roots, request.side ?? 'host');
    },
  };
}

/**
 * Opens the Cargo workspace in a folder, or the one further up that has the folder's package as a member. Only members
 * are read now; other crates are found when a resolution reaches them.
 */
export function openWorkspace(host: Host, dir: string, options: WorkspaceOptions = {}): Workspace {
  const reader = new ManifestReader(host, options.onRead, options.memo);
  const own = reader.requiredFile(dir);
  const outer = (options.standalone ? undefined : reader.workspaceFile(dir)) ?? own;
  const workspace = open(host, reader, outer, dir, options);
  return outer === own || workspace.root ? workspace : open(host, reader, own, dir, options);
}
