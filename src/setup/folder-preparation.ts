import { basename, join } from 'node:path';
import { NINJA_FILE } from '../backend/ninja.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Host } from '../host/host.js';
import type { Journal } from '../host/files/journal.js';
import { PRIVATE_DIR } from '../host/paths.js';
import { joinWords } from '../host/shell-words.js';
import { keepConfigurations } from '../kconfig/wipe.js';
import { captureEnvironment } from '../options/environment.js';
import { findMachineFile, type MachineFileKind } from '../options/machine-sections.js';
import { mergeOptions, settingsAsArguments, type UserSettings } from '../options/user-settings.js';
import { PENDING_FILE, readPending, SETTINGS_FILE, type PendingSetup, type StoredSettings } from './build-folder.js';
import type { ConfigureRequest } from './configure.js';
import { lockPath } from './folder-lock.js';
import { modulesOver, stampPath } from './module-files.js';
import { IGNORE_FILES, ignoreIfUnused, isUnused } from './new-folder.js';
import type { ProgressMarks } from './progress-marks.js';
import { assertMayWipe, placesOf, settingsToKeep, wipeFolder } from './wipe.js';

const CACHE_TAG = 'Signature: 8a477f597d28d172789f06886806bc55\n# Backup tools may skip this build folder.\n';

/** The start of a setup: it settles the user's settings, marks the folder as unfinished, and wipes it if asked to. */
export class FolderPreparation {
  /** Whether the folder is kaon's to write a log in. */
  ownsFolder = false;
  /** Whether an earlier setup was cut short. */
  isResumed = false;

  constructor(
    private readonly host: Host,
    private readonly reporter: Reporter,
    private readonly request: ConfigureRequest,
    private readonly journal: Journal,
    private readonly marks: ProgressMarks,
  ) {}

  run(): StoredSettings {
    const { host, reporter } = this;
    const { buildDir } = this.request;
    const pending = readPending(host, buildDir);
    const wipe = this.request.wipe === true || pending?.wipe === true;
    const earlier = pending
      ? this.resume(pending)
      : wipe
        ? settingsToKeep(host, buildDir, reporter)
        : SETTINGS_FILE.read(host, buildDir);
    const mustEmpty = wipe && !isUnused(host, buildDir);
    if (mustEmpty) assertMayWipe(host, buildDir);
    ignoreIfUnused(host, buildDir);
    const settings = this.settingsOver(earlier ?? {});
    this.ownsFolder = true;
    this.marks.begin({ settings, wipe: mustEmpty, isWritten: false });
    if (mustEmpty) this.empty(settings, earlier?.options ?? []);
    this.journal.write(join(buildDir, 'CACHEDIR.TAG'), CACHE_TAG);
    return settings;
  }

  /** Takes up the settings of a setup that was cut short. */
  private resume({ settings, wipe }: PendingSetup): Partial<StoredSettings> {
    const { host, request } = this;
    const given = settingsAsArguments(settings);
    const drop = `, with ${joinWords(given)}\nTo start without what it had changed, remove ${PENDING_FILE.path(request.buildDir)}`;
    this.reporter.status(`Finishing a setup that was cut short${given.length > 0 ? drop : ''}`);
    this.isResumed = true;
    if (request.wipe) return { ...settings, environment: undefined };
    // As it has never been set up, a compiler that the user names now counts.
    const isFirst = !wipe && !host.status(SETTINGS_FILE.path(request.buildDir));
    return { ...settings, environment: { ...settings.environment, ...(isFirst && captureEnvironment(host.env)) } };
  }

  private empty(settings: StoredSettings, options: UserSettings['options']): void {
    const { host } = this;
    const { buildDir } = this.request;
    // The earlier options are stored first, so that they outlast a setup that then fails.
    host.writeFile(SETTINGS_FILE.path(buildDir), SETTINGS_FILE.serialize({ ...settings, options }));
    this.marks.passPointOfNoReturn();
    const usersFiles = [...settings.nativeFiles, ...settings.crossFiles, ...(settings.modules?.files ?? [])];
    wipeFolder(host, buildDir, [
      ...[SETTINGS_FILE.path(buildDir), PENDING_FILE.path(buildDir), lockPath(buildDir), stampPath(buildDir)],
      ...[NINJA_FILE, ...Object.keys(IGNORE_FILES)].map((name) => join(buildDir, name)),
      ...keepConfigurations(host, buildDir),
      ...usersFiles.flatMap((file) => placesOf(host, file)),
    ]);
    this.marks.note({ settings, wipe: false, isWritten: false });
  }

  private settingsOver(earlier: Partial<StoredSettings>): StoredSettings {
    const { sourceDir, options = {}, nativeFiles, crossFiles, portable } = this.request;
    return {
      sourceDir,
      options: mergeOptions(earlier.options ?? [], Object.entries(options)),
      nativeFiles: this.machineFiles(nativeFiles, 'native') ?? earlier.nativeFiles ?? [],
      crossFiles: this.machineFiles(crossFiles, 'cross') ?? earlier.crossFiles ?? [],
      environment: earlier.environment ?? captureEnvironment(this.host.env),
      portable: portable ?? earlier.portable ?? false,
      modules: modulesOver(this.host, this.request.buildDir, this.request.moduleFiles, earlier.modules),
    };
  }

  /** A pipe can be read only once, so its text is kept in the build folder. */
  private machineFiles(names: readonly string[] | undefined, kind: MachineFileKind): string[] | undefined {
    const { host } = this;
    return names?.map((name, index) => {
      const path = findMachineFile(host, name, kind);
      if (host.status(path)?.kind === 'file') return path;
      const copy = join(this.request.buildDir, PRIVATE_DIR, `${kind}-${index}-${basename(path)}.ini`);
      this.journal.write(copy, host.readFile(path) ?? '');
      return copy;
    });
  }
}
