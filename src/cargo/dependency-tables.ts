import { dirname, resolve } from 'node:path';
import { matchesPlatform } from './cfg.js';
import type { Dependency, DependencyKind } from './model.js';
import { isTable, type TomlTable } from './toml.js';
import { apiOfRequirement } from './version.js';

const TABLES: Readonly<Record<DependencyKind, string>> = {
  normal: 'dependencies',
  build: 'build-dependencies',
  dev: 'dev-dependencies',
};
const KINDS = ['normal', 'build', 'dev'] as const;
const NO_PLATFORM = { triple: '', cfg: new Map() };

/** Gives the `[workspace]` table, from which `key` of `table` asks to inherit. */
export type WorkspaceFinder = (table: TomlTable, key: string) => TomlTable;

export function inherits(table: TomlTable, key: string): boolean {
  if (!isTable(table.get(key))) return false;
  const flag = table.table(key).boolean('workspace');
  if (flag === false) throw table.error(key, `'workspace' cannot be false`, 'remove it');
  return flag === true;
}

/** Reads one line of a dependency table, or of `[patch]`. Its path is relative to `base`. */
export function readDependency(table: TomlTable, name: string, base = dirname(table.file)): Dependency {
  const value = table.get(name);
  const plain = {
    name,
    packageName: name,
    renamed: false,
    kind: 'normal',
    optional: false,
    defaultFeatures: true,
    features: [],
    span: () => table.span(name),
  } as const;
  if (typeof value !== 'string' && !isTable(value)) throw table.mustBe(name, 'a version requirement or a table');
  const requirement = typeof value === 'string' ? value : table.table(name).string('version');
  if (requirement !== undefined) table.check(name, () => apiOfRequirement(requirement));
  if (typeof value === 'string') return { ...plain, requirement };

  const entry = table.table(name);
  const [path, url] = [entry.string('path'), entry.string('git')];
  if (requirement === undefined && path === undefined && url === undefined) {
    throw table.error(name, `the dependency '${name}' has no 'version', 'path' or 'git'`);
  }
  if (entry.has('artifact')) throw entry.error('artifact', 'artifact dependencies are unstable, and not supported');
  const pin = ['branch', 'tag', 'rev'].find((key) => entry.has(key));
  return {
    ...plain,
    packageName: entry.string('package') ?? name,
    renamed: entry.has('package'),
    requirement,
    path: path === undefined ? undefined : resolve(base, path),
    git: url === undefined ? undefined : { url, reference: pin === undefined ? '' : `${pin}=${entry.string(pin)}` },
    optional: entry.boolean('optional') ?? false,
    defaultFeatures: entry.boolean(entry.spelling('default-features')) ?? true,
    features: entry.strings('features') ?? [],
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

/** The dependencies of every kind and platform that a manifest declares. */
export function readDependencies(file: TomlTable, findWorkspace: WorkspaceFinder): Dependency[] {
  const readGroup = (group: TomlTable, platform?: string): Dependency[] =>
    KINDS.flatMap((kind) => {
      const table = group.table(group.spelling(TABLES[kind]));
      return table.keys().map((name) => {
        const read = inherits(table, name) ? readInherited(table, name, findWorkspace) : readDependency(table, name);
        if (kind === 'dev' && read.optional) throw table.error(name, `the dev-dependency '${name}' cannot be optional`);
        return { ...read, kind, platform };
      });
    });
  const targets = file.table('target');
  return [
    ...readGroup(file),
    ...targets.keys().flatMap((platform) => {
      targets.check(platform, () => matchesPlatform(platform, NO_PLATFORM));
      return readGroup(targets.table(platform), platform);
    }),
  ];
}
