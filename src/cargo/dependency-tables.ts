import { dirname, resolve } from 'node:path';
import { matchesPlatform } from './cfg.js';
import { gitReference } from './lock-file.js';
import type { Dependency, DependencyKind } from './model.js';
import { EMPTY_TABLE, isTable, type TomlTable } from './toml.js';
import { apiOfRequirement } from './version.js';

const TABLES: Readonly<Record<DependencyKind, string>> = {
  normal: 'dependencies',
  build: 'build-dependencies',
  dev: 'dev-dependencies',
};
const KINDS = ['normal', 'build', 'dev'] as const;
const NO_PLATFORM = { triple: '', cfg: new Map() };

interface Placement {
  readonly kind: DependencyKind;
  readonly platform?: string;
  readonly base?: string;
}

/** Gives the `[workspace]` table, from which `key` of `table` asks to inherit. */
export type WorkspaceFinder = (table: TomlTable, key: string) => TomlTable;

export function inherits(table: TomlTable, key: string): boolean {
  const value = table.get(key);
  if (!isTable(value) || value['workspace'] === undefined) return false;
  const flag = table.table(key).boolean('workspace');
  if (flag === false) throw table.error(key, `'workspace' cannot be false`, 'remove it');
  return flag === true;
}

/** Reads one line of a dependency table, or of `[patch]`. Its path is relative to `base`, or else to its file. */
export function readDependency(
  table: TomlTable,
  name: string,
  { kind, platform, base }: Placement = { kind: 'normal' },
): Dependency {
  const value = table.get(name);
  if (typeof value !== 'string' && !isTable(value)) throw table.mustBe(name, 'a version requirement or a table');
  const entry = typeof value === 'string' ? EMPTY_TABLE : table.table(name);
  const requirement = typeof value === 'string' ? value : entry.string('version');
  const path = entry.string('path');
  const url = entry.string('git');
  if (requirement === undefined && path === undefined && url === undefined) {
    throw table.error(name, `the dependency '${name}' has no 'version', 'path' or 'git'`);
  }
  if (entry.has('artifact')) throw entry.error('artifact', 'artifact dependencies are unstable, and not supported');
  return {
    name,
    packageName: entry.string('package') ?? name,
    renamed: entry.has('package'),
    kind,
    platform,
    requirement,
    path: path === undefined ? undefined : resolve(base ?? dirname(table.file), path),
    git: url === undefined ? undefined : { url, reference: gitReference((key) => entry.string(key)) },
    optional: entry.boolean('optional') ?? false,
    defaultFeatures: entry.boolean(entry.spelling('default-features')) ?? true,
    features: entry.strings('features') ?? [],
    span: () => table.span(name),
  };
}

function readInherited(table: TomlTable, name: string, findWorkspace: WorkspaceFinder): Dependency {
  const shared = findWorkspace(table, name).table('dependencies');
  if (!shared.has(name)) {
    throw table.error(
      name,
      `the workspace has no dependency '${name}'`,
      `add it to [workspace.dependencies] in ${shared.file}`,
    );
  }
  const base = readDependency(shared, name);
  const entry = table.table(name);
  return {
    ...base,
    optional: entry.boolean('optional') ?? false,
    defaultFeatures: base.defaultFeatures || entry.boolean(entry.spelling('default-features')) === true,
    features: [...base.features, ...(entry.strings('features') ?? [])],
    span: () => table.span(name),
  };
}

/** The dependencies of every platform that a manifest declares. A downloaded crate's dev-dependencies are left out. */
export function readDependencies(file: TomlTable, findWorkspace: WorkspaceFinder, isDownloaded: boolean): Dependency[] {
  const dependencies: Dependency[] = [];
  const readGroup = (group: TomlTable, platform?: string): void => {
    for (const kind of KINDS) {
      if (kind === 'dev' && isDownloaded) continue;
      const table = group.table(group.spelling(TABLES[kind]));
      for (const name of table.keys()) {
        const read = inherits(table, name)
          ? { ...readInherited(table, name, findWorkspace), kind, platform }
          : readDependency(table, name, { kind, platform });
        if (kind === 'dev' && read.optional) throw table.error(name, `the dev-dependency '${name}' cannot be optional`);
        if (!isDownloaded) table.check(name, () => apiOfRequirement(read.requirement ?? '*'));
        dependencies.push(read);
      }
    }
  };
  readGroup(file);
  const targets = file.table('target');
  for (const platform of targets.keys()) {
    if (!isDownloaded) targets.check(platform, () => matchesPlatform(platform, NO_PLATFORM));
    readGroup(targets.table(platform), platform);
  }
  return dependencies;
}
