import { dirname, join, resolve } from 'node:path';
import type { Host } from '../host/host.js';
import { joinPaths } from '../host/paths.js';
import { matchesPlatform } from './cfg.js';
import { gitReference, isRegistrySource, parseGitSource } from './lock-file.js';
import { ancestorsOf } from './manifest.js';
import type { Platform } from './model.js';
import { readToml, type TomlTable } from './toml.js';

/** The name by which Cargo's configuration knows the default registry. */
const DEFAULT_REGISTRY = 'crates-io';

export interface Replacement {
  readonly kind: 'directory' | 'local-registry';
  readonly path: string;
}

/** Two addresses that Cargo takes for one source have the same canonical form. */
export function canonicalUrl(url: string): string {
  return url.replace(/^registry\+|(\.git)?\/*$/g, '').toLowerCase();
}

/** The folder that the paths in a configuration file are relative to. */
export function baseOf(table: TomlTable): string {
  return dirname(dirname(table.file));
}

/** The `.cargo/config.toml` files that apply in a folder. */
export class CargoConfig {
  readonly home: string;
  /** The nearest, which wins, is first. */
  readonly files: readonly TomlTable[];
  private readonly replacements = new Map<string, Replacement | undefined>();

  constructor(
    private readonly host: Host,
    dir: string,
    onRead?: (path: string) => void,
  ) {
    this.home = resolve(host.cwd, host.env['CARGO_HOME'] || join(host.env['HOME'] ?? '/', '.cargo'));
    const folders = new Set([...ancestorsOf(dir).map((folder) => join(folder, '.cargo')), this.home]);
    this.files = [...folders].flatMap(
      (folder) => readToml(host, join(folder, 'config')) ?? readToml(host, join(folder, 'config.toml')) ?? [],
    );
    for (const { file } of this.files) onRead?.(file);
  }

  get offline(): boolean {
    const variable = this.host.env['CARGO_NET_OFFLINE'];
    return variable === undefined ? (this.owner(['net'], 'offline')?.boolean('offline') ?? false) : variable === 'true';
  }

  environment(): Record<string, string> {
    const entries = this.names('env').flatMap((name): [string, string][] => {
      const table = this.owner(['env'], name);
      if (table === undefined) return [];
      const detail = typeof table.get(name) === 'string' ? undefined : table.table(name);
      const given = this.host.env[name];
      if (given !== undefined && !detail?.boolean('force')) return [[name, given]];
      const value = detail?.requiredString('value') ?? table.requiredString(name);
      return [[name, detail?.boolean('relative') ? joinPaths(baseOf(table), value) : value]];
    });
    return Object.fromEntries(entries);
  }

  rustFlags(platform: Platform): string[] {
    const flagsOf = (...path: string[]): string[] =>
      this.tables(path)
        .reverse()
        .flatMap((table) => {
          const value = table.get('rustflags');
          return (typeof value === 'string' ? value.match(/\S+/g) : table.strings('rustflags')) ?? [];
        });
    const conditions = this.names('target').filter((key) => key.startsWith('cfg(') && matchesPlatform(key, platform));
    const specific = [platform.triple, ...conditions.sort()].flatMap((key) => flagsOf('target', key));
    return specific.length > 0 ? specific : flagsOf('build');
  }

  /** The folder that stands in for a lock file's source. A mirror gives none, since Cargo's home holds its crates. */
  replacementOf(source: string): Replacement | undefined {
    if (!this.replacements.has(source)) this.replacements.set(source, this.follow(this.nameOf(source), []));
    return this.replacements.get(source);
  }

  private follow(name: string | undefined, seen: readonly string[]): Replacement | undefined {
    if (name === undefined) return undefined;
    const link = this.owner(['source', name], 'replace-with');
    if (link !== undefined) {
      const next = link.requiredString('replace-with');
      if (seen.includes(next)) throw link.error('replace-with', `the source '${next}' ends up replacing itself`);
      if (![DEFAULT_REGISTRY, ...this.names('source'), ...this.names('registries')].includes(next)) {
        throw link.error('replace-with', `there is no source '${next}'`, `add a [source.${next}] table`);
      }
      return this.follow(next, [...seen, name]);
    }
    for (const kind of ['directory', 'local-registry'] as const) {
      const table = this.owner(['source', name], kind);
      if (table !== undefined) return { kind, path: resolve(baseOf(table), table.requiredString(kind)) };
    }
    return undefined;
  }

  private nameOf(source: string): string | undefined {
    const git = parseGitSource(source);
    const url = canonicalUrl(git?.url ?? source);
    const text = (path: readonly string[], key: string): string | undefined => this.owner(path, key)?.string(key);
    const named = this.names('source').find((name) => {
      const path = ['source', name];
      const reference = gitReference((key) => text(path, key));
      return canonicalUrl(text(path, git ? 'git' : 'registry') ?? '') === url && reference === (git?.reference ?? '');
    });
    if (named !== undefined || !isRegistrySource(source)) return named;
    const others = [
      ...this.names('registries').map((name) => text(['registries', name], 'index')),
      ...Object.entries(this.host.env).map(([name, value]) => (/^CARGO_REGISTRIES_.*_INDEX$/.test(name) ? value : '')),
    ];
    return others.some((index) => index && canonicalUrl(index) === url) ? undefined : DEFAULT_REGISTRY;
  }

  private tables(path: readonly string[]): TomlTable[] {
    return this.files.map((file) => path.reduce((table, key) => table.table(key), file));
  }

  private names(section: string): string[] {
    return [...new Set(this.tables([section]).flatMap((table) => table.keys()))];
  }

  private owner(path: readonly string[], key: string): TomlTable | undefined {
    return this.tables(path).find((table) => table.has(key));
  }
}
