import { join } from 'node:path';
import { BuildError, pointSpan } from '../diagnostics/diagnostic.js';
import { sha256OfFile } from '../host/digest.js';
import type { Host, ProcessResult } from '../host/host.js';
import { readText } from '../host/text.js';
import { CargoConfig } from './config.js';
import { isRegistrySource, parseGitSource, type LockedPackage } from './lock-file.js';
import { ManifestReader, packageSection } from './manifest.js';
import type { WorkspaceOptions } from './model.js';
import { cargoFailure, runCargo } from './run-cargo.js';
import { isTable, type TomlTable } from './toml.js';

export interface CrateLocation {
  readonly dir: string;
  readonly origin: 'registry' | 'git' | 'vendored';
}

interface RegistryCopy {
  readonly dir: string;
  readonly archive: string;
}

/** Cargo writes this file last, when it has unpacked a crate or checked out a commit. */
const COMPLETE_MARK = '.cargo-ok';
const REVENDOR = "run 'kaon vendor' or 'cargo vendor' again";

function mismatch(locked: LockedPackage, file: string, expected: unknown, actual: unknown, fix: string): BuildError {
  return new BuildError(`checksum mismatch in ${locked.name} ${locked.version}: ${file}`, {
    notes: [`expected ${String(expected)}`, `found ${String(actual)}`, fix],
  });
}

/** Finds the files of locked crates, and checks them. Only Cargo writes in its home. */
export class CrateSources {
  readonly config: CargoConfig;
  private readonly registryTop: string;
  private fetched?: { readonly result: ProcessResult | undefined };
  private registries?: readonly string[];

  constructor(
    private readonly host: Host,
    private readonly workspaceDir: string,
    private readonly options: WorkspaceOptions = {},
    private readonly reader = new ManifestReader(host, options.onRead, options.memo),
  ) {
    this.config = new CargoConfig(host, options.configDir ?? workspaceDir, options.onRead);
    this.registryTop = join(this.config.home, 'registry');
  }

  /** Has Cargo fetch the workspace's crates if this one is missing. */
  locate(locked: LockedPackage): CrateLocation {
    const source = locked.source ?? '';
    const replacement = this.config.replacementOf(source);
    if (replacement?.kind === 'directory')
      return { dir: this.inVendorFolder(locked, replacement.path), origin: 'vendored' };
    const commit = parseGitSource(source)?.commit;
    const find = (): string | undefined =>
      commit === undefined ? this.inRegistry(locked, replacement?.path) : this.inCheckout(locked, commit);
    const dir = find() ?? this.afterFetch(locked, find);
    return { dir, origin: commit === undefined ? 'registry' : 'git' };
  }

  /** Where a registry's crate will probably be found. It checks and fetches nothing. */
  likelyCopy(locked: LockedPackage): RegistryCopy | undefined {
    if (!isRegistrySource(locked.source) || this.config.replacementOf(locked.source ?? '')) return undefined;
    return this.copiesOf(locked, undefined)[0];
  }

  private afterFetch(locked: LockedPackage, find: () => string | undefined): string {
    const offline = this.options.download === false || this.config.offline;
    if (this.fetched === undefined) {
      // Even offline, Cargo can unpack the archives that it has.
      if (!offline) this.options.onStatus?.("Downloading crates with 'cargo fetch'");

      this.fetched = { result: runCargo(this.host, this.workspaceDir, this.options, ['fetch', '--locked']) };
      this.registries = undefined;
    }
    const dir = find();
    if (dir !== undefined) return dir;
    const crate = `${locked.name} ${locked.version}`;
    const { result } = this.fetched;
    if (offline) {
      const why = this.options.download === false ? 'downloads are turned off' : 'Cargo is set to work offline';
      const fix =
        this.options.staleAdvice === undefined
          ? `with a network, run 'cargo fetch --locked' in ${this.workspaceDir}, or 'kaon vendor'`
          : 'set up once with a network, and with downloads allowed';
      throw new BuildError(`the crate ${crate} is not downloaded, and ${why}`, { notes: [fix] });
    }
    if (result?.status !== 0) throw cargoFailure(`cannot download the crate ${crate}`, result);
    throw new BuildError(`the crate ${crate} is not in ${this.config.home}, even after 'cargo fetch'`);
  }

  private copiesOf(locked: LockedPackage, localRegistry: string | undefined): RegistryCopy[] {
    const top = this.registryTop;
    const name = `${locked.name}-${locked.version}`;
    this.registries ??= this.host.list(`${top}/src`);
    // The folder of a local registry has no host name before its hash.
    return this.registries
      .filter((registry) => localRegistry === undefined || registry.startsWith('-'))
      .map((registry) => ({
        dir: `${top}/src/${registry}/${name}`,
        archive: `${localRegistry ?? `${top}/cache/${registry}`}/${name}.crate`,
      }))
      .filter(({ dir }) => this.host.status(`${dir}/${COMPLETE_MARK}`));
  }

  /** Each registry has a folder whose name holds a hash. The crate's checksum tells which one is meant. */
  private inRegistry(locked: LockedPackage, localRegistry: string | undefined): string | undefined {
    let wrong: { archive: string; digest: string } | undefined;
    for (const { dir, archive } of this.copiesOf(locked, localRegistry)) {
      const digest = this.reader.memo.read(archive, sha256OfFile);
      if (digest === undefined) continue;
      if (digest === (locked.checksum ?? digest)) return dir;
      wrong = { archive, digest };
    }
    if (wrong === undefined || (this.fetched === undefined && this.registries?.length !== 1)) return undefined;
    const fix = "restore the lock file if it was edited; if not, delete the archive and run 'cargo fetch --locked'";
    throw mismatch(locked, wrong.archive, locked.checksum, wrong.digest, fix);
  }

  private inCheckout(locked: LockedPackage, commit: string): string | undefined {
    const top = join(this.config.home, 'git', 'checkouts');
    for (const repository of this.host.list(top)) {
      const short = this.host.list(join(top, repository)).find((name) => commit.startsWith(name));
      if (short === undefined || !this.host.status(join(top, repository, short, COMPLETE_MARK))) continue;
      const dir = this.reader.findPackage(join(top, repository, short), locked.name);
      if (dir !== undefined) return dir;
    }
    return undefined;
  }

  private inVendorFolder(locked: LockedPackage, top: string): string {
    const { name, version } = locked;
    const holdsCrate = (folder: string): boolean => {
      const file: TomlTable | undefined = folder.startsWith('.') ? undefined : this.reader.file(join(top, folder));
      const section = file && packageSection(file);
      return section?.get('name') === name && section.get('version') === version;
    };
    const folder = [`${name}-${version}`, name].find(holdsCrate) ?? this.host.list(top).find(holdsCrate);
    if (folder === undefined)
      throw new BuildError(`the crate ${name} ${version} is not in ${top}`, { notes: [REVENDOR] });
    this.checkVendored(locked, join(top, folder));
    return join(top, folder);
  }

  private checkVendored(locked: LockedPackage, dir: string): void {
    const path = join(dir, '.cargo-checksum.json');
    let sums: unknown;
    try {
      sums = JSON.parse(readText(this.host, path) ?? '');
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
    if (!isTable(sums) || !isTable(sums['files'])) {
      throw new BuildError('the list of checksums is missing or damaged', {
        span: pointSpan(path, 1),
        notes: [REVENDOR],
      });
    }
    this.options.onRead?.(path);
    if (locked.checksum !== undefined && sums['package'] !== locked.checksum) {
      throw mismatch(locked, path, locked.checksum, sums['package'], `restore the lock file, or ${REVENDOR}`);
    }
    for (const [name, expected] of Object.entries(sums['files'])) {
      const actual = sha256OfFile(this.host, join(dir, name)) ?? 'no such file';
      if (actual !== expected) {
        throw mismatch(locked, join(dir, name), expected, actual, `keep changes as patches, and ${REVENDOR}`);
      }
      // An edit after setup must not slip into the build unchecked.
      this.options.onRead?.(join(dir, name));
    }
  }
}
