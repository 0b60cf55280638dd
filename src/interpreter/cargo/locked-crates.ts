import { join } from 'node:path';
import {
  apiOf,
  compareVersions,
  CrateSources,
  isRegistrySource,
  readLockFile,
  type LockedPackage,
  type WorkspaceOptions,
} from '../../cargo/index.js';
import { pointSpan } from '../../diagnostics/diagnostic.js';
import { withoutVendoring } from '../../vendor/crates/cargo-config.js';
import { packageCache } from '../../wrap/archive.js';
import { folderEntries, writeEntries } from '../../wrap/entries.js';
import { fetchWrap } from '../../wrap/fetch.js';
import { folderWrap } from '../../wrap/wrap-file.js';
import type { Build } from '../build.js';
import { Subprojects } from '../project/subprojects.js';
import { EarlyFiles } from './early-files.js';
import { dependencyName } from './names.js';

export interface LockedCrate {
  readonly locked: LockedPackage;
  /** The project that has the lock file. */
  readonly projectDir: string;
}

export function cargoOptions(build: Build): WorkspaceOptions {
  const cargo = build.machineConfig.build.binary('cargo');
  return {
    cargo: cargo && (() => cargo),
    download: build.state.get(Subprojects).wrapMode !== 'nodownload',
    memo: build.state.get(EarlyFiles).memo,
    onRead: (path) => void build.graph.buildFiles.add(path),
    onStatus: (text) => build.reporter.status(text),
    pinning: (scratchDir) => {
      const scratchPath = (): string => join(scratchDir, 'config');
      const place = withoutVendoring({ host: build.host, root: build.sourceDir, scratchPath });
      return place.args.length > 0 ? place : undefined;
    },
  };
}

/** The crates of each project's `Cargo.lock`, which serve as wraps. The first project to name one has its way. */
export class LockedCrates {
  private readonly crates = new Map<string, LockedCrate>();
  private readonly readProjects = new Set<string>();

  constructor(private readonly build: Build) {}

  /** By a name such as `serde-1-rs`. */
  find(name: string): LockedCrate | undefined {
    for (const dir of this.build.state.get(Subprojects).projectFolders) this.read(dir);
    return this.crates.get(name);
  }

  /** The crate's folder under `subprojects`, if the project keeps its sources, its archive or an overlay there. */
  ownCopy({ locked, projectDir }: LockedCrate): string | undefined {
    const { host, subprojectDir, reporter } = this.build;
    const home = join(projectDir, subprojectDir);
    const wrap = folderWrap(home, `${locked.name}-${locked.version}`);
    const folder = join(home, wrap.directory);
    if (host.status(folder)) return folder;
    const filename = `${wrap.directory}.tar.gz`;
    const overlay = join(home, 'packagefiles', dependencyName({ name: locked.name, api: apiOf(locked.version) }));
    if (isRegistrySource(locked.source) && host.status(join(packageCache(host, wrap), filename))) {
      const span = pointSpan(join(projectDir, 'Cargo.lock'), 1);
      const given = { source_url: locked.source ?? '', source_filename: filename, source_hash: locked.checksum ?? '' };
      const fields = new Map(Object.entries(given).map(([key, text]) => [key, { text, span }]));
      fetchWrap(host, { ...wrap, kind: 'file', span, fields }, folder, {
        mayDownload: false,
        status: (text) => reporter.status(text),
      });
    } else if (host.status(overlay)) {
      writeEntries(host, folderEntries(host, this.cachedCopy({ locked, projectDir })), folder);
    } else return undefined;
    if (host.status(overlay)) writeEntries(host, folderEntries(host, overlay), folder);
    return folder;
  }

  folderOf(crate: LockedCrate): string {
    return this.ownCopy(crate) ?? this.cachedCopy(crate);
  }

  private cachedCopy({ locked, projectDir }: LockedCrate): string {
    return new CrateSources(this.build.host, projectDir, cargoOptions(this.build)).locate(locked).dir;
  }

  private read(projectDir: string): void {
    if (this.readProjects.has(projectDir)) return;
    this.readProjects.add(projectDir);
    const lock = this.build.state.get(EarlyFiles).memo.read(join(projectDir, 'Cargo.lock'), readLockFile);
    if (!lock) return;
    this.build.graph.buildFiles.add(lock.path);
    for (const locked of lock.packages.toSorted((a, b) => compareVersions(b.version, a.version))) {
      const name = dependencyName({ name: locked.name, api: apiOf(locked.version) });
      if (locked.source !== undefined && !this.crates.has(name)) this.crates.set(name, { locked, projectDir });
    }
  }
}
