import { dirname, join, relative, resolve } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { isWithin, resolveIn } from '../host/paths.js';
import { inherits, readDependencies, type WorkspaceFinder } from './dependency-tables.js';
import { checkFeatures, readFeatures } from './feature-table.js';
import { FileMemo } from './file-memo.js';
import { readLintArguments } from './lints.js';
import { isPackageName } from './lock-file.js';
import type { CrateTarget, Manifest } from './model.js';
import { EDITIONS, TargetFinder } from './targets.js';
import { isTable, readToml, type TomlTable } from './toml.js';
import { parseVersion } from './version.js';

const README_NAMES = ['README.md', 'README.txt', 'README'];

export function ancestorsOf(dir: string): string[] {
  return dirname(dir) === dir ? [dir] : [dir, ...ancestorsOf(dirname(dir))];
}

/** `[package]`, which the oldest crates call `[project]`. */
export function packageSection(file: TomlTable): TomlTable | undefined {
  const key = ['package', 'project'].find((name) => file.has(name));
  return key === undefined ? undefined : file.table(key);
}

/** Whether `workspace.exclude` covers a folder, and `workspace.members` does not name it. */
export function isExcluded(root: TomlTable, dir: string): boolean {
  const covers = (key: string): boolean =>
    (root.table('workspace').strings(key) ?? []).some((path) => isWithin(resolve(dirname(root.file), path), dir));
  return covers('exclude') && !covers('members');
}

/** Reads `Cargo.toml` files, each once. */
export class ManifestReader {
  private readonly files = new Map<string, TomlTable | undefined>();

  constructor(
    private readonly host: Host,
    private readonly onRead?: (path: string) => void,
    readonly memo = new FileMemo(host),
  ) {}

  file(dir: string): TomlTable | undefined {
    if (!this.files.has(dir)) {
      const file = this.memo.read(resolveIn(dir, 'Cargo.toml'), readToml);
      if (file !== undefined) this.onRead?.(file.file);
      this.files.set(dir, file);
    }
    return this.files.get(dir);
  }

  requiredFile(dir: string): TomlTable {
    const file = this.file(dir);
    if (file === undefined) throw new BuildError(`there is no Cargo.toml in ${dir}`);
    return file;
  }

  /** The manifest with the `[workspace]` that a package's folder falls under. */
  workspaceFile(dir: string): TomlTable | undefined {
    const pointer = packageSection(this.requiredFile(dir))?.string('workspace');
    if (pointer !== undefined) return this.requiredFile(resolve(dir, pointer));
    for (const folder of ancestorsOf(dir)) {
      const file = this.file(folder);
      if (file?.has('workspace') && (folder === dir || !isExcluded(file, dir))) return file;
    }
    return undefined;
  }

  /** Cargo has already checked a downloaded crate's manifest, so less of it is read. */
  manifest(dir: string, isDownloaded = false): Manifest {
    const file = this.requiredFile(dir);
    const section = packageSection(file);
    if (section === undefined) throw file.error(undefined, 'the manifest has no [package]');
    if (file.strings('cargo-features')?.length) {
      throw file.error('cargo-features', "Cargo's unstable features are not supported");
    }
    const findWorkspace: WorkspaceFinder = (table, key) => {
      const root = this.workspaceFile(dir);
      if (root === undefined) throw table.error(key, `'${key}' is inherited, but the package is in no workspace`);
      return root.table('workspace');
    };
    const owner = (key: string): TomlTable => {
      if (!inherits(section, key)) return section;
      const shared = findWorkspace(section, key).table('package');
      if (shared.has(key)) return shared;
      throw section.error(
        key,
        `the workspace has no '${key}' to inherit`,
        `add it to [workspace.package] in ${shared.file}`,
      );
    };
    const text = (key: string): string | undefined => owner(key).string(key);
    const path = (key: string): string | undefined => {
      const table = owner(key);
      const written = table.get(key) === true ? README_NAMES[0] : table.string(key);
      return table === section || !written ? written : relative(dir, resolve(dirname(table.file), written));
    };
    const readme = (): string | undefined => {
      if (!section.has('readme')) return README_NAMES.find((name) => this.host.status(resolveIn(dir, name)));
      return owner('readme').get('readme') === false ? undefined : path('readme');
    };

    const name = section.requiredString('name');
    if (!isPackageName(name)) throw section.error('name', `'${name}' is not a valid name for a package`);
    const version = text('version')?.trim() ?? '0.0.0';
    owner('version').check('version', () => parseVersion(version));
    const edition = owner('edition').choice('edition', EDITIONS) ?? '2015';
    const dependencies = readDependencies(file, findWorkspace, isDownloaded);
    const targets = new TargetFinder(this.host, file, section, { name, dir, edition });
    const library = targets.library();
    const metadata = section.get('metadata');
    let programs: readonly CrateTarget[] | undefined;
    const manifest: Manifest = {
      name,
      version,
      dir,
      manifestPath: file.file,
      edition,
      links: section.string('links'),
      authors: owner('authors').strings('authors') ?? [],
      description: text('description'),
      homepage: text('homepage'),
      repository: text('repository'),
      license: text('license'),
      licenseFile: path('license-file'),
      readme: readme(),
      rustVersion: text('rust-version'),
      metadata: isTable(metadata) ? metadata : {},
      features: readFeatures(file.table('features'), dependencies),
      dependencies,
      library,
      isProcMacro: library?.crateTypes.includes('proc-macro') ?? false,
      buildScript: targets.buildScript(),
      programs: () => (programs ??= targets.programs()),
      binaries: () => targets.programs('bin'),
      lintArguments: isDownloaded
        ? []
        : readLintArguments((inherits(file, 'lints') ? findWorkspace(file, 'lints') : file).table('lints')),
    };
    if (manifest.links !== undefined && manifest.buildScript === undefined) {
      const message = `the package links to '${manifest.links}', but has no build script`;
      throw section.error('links', message, "add a build.rs, or remove 'links'");
    }
    if (!isDownloaded) checkFeatures(file.table('features'), manifest);
    return manifest;
  }

  /** Looks for a package in a folder and below it, nearest first, as Cargo does in a git repository. */
  findPackage(top: string, name: string): string | undefined {
    const queue = [top];
    for (const dir of queue) {
      if (this.packageName(dir, dir === top) === name) return dir;
      for (const entry of this.host.list(dir)) {
        const path = join(dir, entry);
        if (!entry.startsWith('.') && this.host.status(path, { followLinks: false })?.kind === 'directory')
          queue.push(path);
      }
    }
    return undefined;
  }

  private packageName(dir: string, mustParse: boolean): unknown {
    try {
      const file = this.file(dir);
      return file && packageSection(file)?.get('name');
    } catch (error) {
      // Repositories hold templates and test inputs that are no valid manifests.
      if (mustParse || !(error instanceof BuildError)) throw error;
      return undefined;
    }
  }
}

/** Reads the package in a folder. */
export function readManifest(host: Host, dir: string): Manifest {
  return new ManifestReader(host).manifest(dir);
}
