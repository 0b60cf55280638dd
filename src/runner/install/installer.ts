import { dirname, join, relative } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { BuildError, createDiagnostic } from '../../diagnostics/diagnostic.js';
import type { InstallMode } from '../../graph/install.js';
import { readLink, replaceWithCopy, replaceWithLink, setOwner, setPermissions } from '../../host/files/file-copy.js';
import type { FileStatus, Host } from '../../host/host.js';
import type { BinaryEdits, InstallStep } from '../../planner/install.js';
import type { Output } from '../output.js';
import { Accounts } from './accounts.js';
import { fixRpath, stripBinary } from './binary.js';

/** A copy gets its source's time only to the microsecond. */
const TIME_TOLERANCE_MS = 0.01;

export interface InstallerSettings {
  readonly buildDir: string;
  /** Absolute, or empty. */
  readonly destdir: string;
  readonly umask?: number;
  readonly dryRun?: boolean;
  readonly onlyChanged?: boolean;
  readonly quiet?: boolean;
  readonly strip?: boolean;
  /** Stops the install between two files. */
  readonly signal: AbortSignal;
}

/** How the files of one rule are copied. */
interface Copying {
  readonly mode?: InstallMode;
  readonly followSymlinks?: boolean;
  readonly binary?: BinaryEdits;
  readonly excluded?: (path: string, isFolder: boolean) => boolean;
}

/** Carries out the steps of an install, and remembers what it has put in place. */
export class Installer {
  /** How many files `onlyChanged` has left alone. */
  unchanged = 0;
  private readonly files = new Set<string>();
  private readonly newFolders = new Set<string>();
  private readonly accounts: Accounts;

  constructor(
    private readonly host: Host,
    private readonly output: Output,
    private readonly settings: InstallerSettings,
  ) {
    this.accounts = new Accounts(host);
  }

  /** The files, and then the folders that had to be made, each ahead of its parent. */
  get installed(): string[] {
    return [...this.files, ...[...this.newFolders].reverse()];
  }

  say(text: string): void {
    if (!this.settings.quiet) this.output.line(text);
  }

  async perform({ rule, path, optional, binary }: InstallStep): Promise<void> {
    const destination = join(this.settings.destdir, path);
    if (rule.kind === 'symlink') return this.link(rule.pointsTo, destination);
    if (rule.kind === 'empty-directory') return this.emptyFolder(destination, rule.mode);
    const { source } = rule;
    if (rule.kind === 'directory') {
      const excluded = (entry: string, isFolder: boolean): boolean =>
        (isFolder ? rule.excludeDirectories : rule.excludeFiles).includes(relative(source, entry));
      this.say(`Installing subdir ${source} to ${destination}`);
      return this.copyFolder(source, destination, { ...rule, excluded });
    }
    if (rule.kind === 'target' && this.host.status(source)?.kind === 'directory') {
      return this.copyFolder(source, destination, rule);
    }
    if (optional && !this.host.status(source, { followLinks: false })) {
      return this.say(`Skipping ${this.shown(source)}, which has not been built`);
    }
    return this.copyFile(source, destination, { ...rule, binary });
  }

  private shown(source: string): string {
    const { buildDir } = this.settings;
    return source.startsWith(`${buildDir}/`) ? source.slice(buildDir.length + 1) : source;
  }

  private makeFolder(path: string): void {
    if (this.newFolders.has(path)) return;
    const status = this.host.status(path);
    if (status?.kind === 'directory') return;
    if (status) throw new BuildError(`cannot make the folder '${path}': a file is in its place`);
    this.makeFolder(dirname(path));
    if (!this.settings.dryRun) this.host.makeDirectory(path);
    this.newFolders.add(path);
  }

  private emptyFolder(path: string, mode: InstallMode | undefined): void {
    this.say(`Installing new directory ${path}`);
    this.makeFolder(path);
    const status = this.host.status(path);
    if (status && !this.settings.dryRun) this.applyMode(path, path, status, mode);
  }

  private link(pointsTo: string, path: string): void {
    const present = this.host.status(path, { followLinks: false });
    if (present && present.kind !== 'symlink') {
      throw new BuildError(`cannot install the link '${path}': something that is not a link is in its place`);
    }
    this.say(`Installing symlink pointing to ${pointsTo} to ${path}`);
    this.placeLink(pointsTo, path);
  }

  private placeLink(pointsTo: string, path: string): void {
    this.makeFolder(dirname(path));
    if (!this.settings.dryRun) replaceWithLink(pointsTo, path);
    this.files.add(path);
  }

  private async copyFolder(source: string, path: string, how: Copying, parents: readonly string[] = []): Promise<void> {
    const real = this.host.realPath(source);
    if (parents.includes(real)) {
      throw new BuildError(`the link '${source}' leads back to a folder that holds it`, {
        notes: ['install it as a link, with follow_symlinks: false'],
      });
    }
    const names = this.host.list(source);
    const isNew = !this.host.status(path);
    this.makeFolder(path);
    for (const name of names) {
      const entry = join(source, name);
      const isFolder = this.host.status(entry, { followLinks: how.followSymlinks !== false })?.kind === 'directory';
      if (how.excluded?.(entry, isFolder) || this.newFolders.has(entry)) continue;
      if (isFolder) await this.copyFolder(entry, join(path, name), how, [...parents, real]);
      else await this.copyFile(entry, join(path, name), how);
    }
    const status = isNew && parents.length > 0 && !this.settings.dryRun && this.host.status(source);
    if (status) this.applyMode(path, path, status, undefined);
  }

  private async copyFile(source: string, path: string, { mode, followSymlinks, binary }: Copying): Promise<void> {
    const { host, settings } = this;
    // Signals are heard only while the event loop turns.
    await setImmediate();
    settings.signal.throwIfAborted();
    const status = (followSymlinks !== false && host.status(source)) || host.status(source, { followLinks: false });
    if (status?.kind !== 'file' && status?.kind !== 'symlink') {
      throw new BuildError(`cannot install '${source}': it ${status ? 'is not a file' : 'does not exist'}`);
    }
    const present = host.status(path, { followLinks: false });
    if (present?.kind === 'directory') throw new BuildError(`cannot install '${path}': a folder is in its place`);
    if (settings.onlyChanged && present?.kind === 'file' && status.kind === 'file') {
      if (status.modifiedMs < present.modifiedMs + TIME_TOLERANCE_MS) {
        this.unchanged++;
        this.files.add(path);
        return;
      }
    }

    this.say(`Installing ${this.shown(source)} to ${dirname(path)}`);
    if (status.kind === 'symlink') return this.placeLink(readLink(source), path);
    const strip = binary && binary.stripCommand.length > 0 && (binary.strip || settings.strip);
    if (strip) this.say(`Stripping target '${this.shown(source)}'.`);
    this.makeFolder(dirname(path));
    if (!settings.dryRun) {
      replaceWithCopy(source, path, (copy) => {
        if (strip) stripBinary(host, copy, path, binary);
        if (binary) fixRpath(copy, path, binary);
        this.applyMode(copy, path, status, mode);
      });
    }
    this.files.add(path);
  }

  /** The owner goes first, as changing it clears the set-user-ID bit. */
  private applyMode(file: string, name: string, source: FileStatus, mode: InstallMode | undefined): void {
    if (mode?.owner !== undefined || mode?.group !== undefined) {
      const user = this.accounts.idOf('passwd', mode.owner);
      const group = this.accounts.idOf('group', mode.group);
      const known = user !== undefined && group !== undefined;
      if (!known || !setOwner(file, user, group)) {
        const reason = known ? 'that is not permitted' : 'there is no such user or group';
        const message = `'${name}' is not given to ${mode.owner ?? ''}:${mode.group ?? ''}, because ${reason}`;
        this.output.diagnostic(createDiagnostic('warning', message));
      }
    }
    const { umask } = this.settings;
    const usual = umask === undefined ? source.mode : (source.mode & 0o111 ? 0o777 : 0o666) & ~umask;
    setPermissions(file, mode?.permissions ?? usual);
  }
}
