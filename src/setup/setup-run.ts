import { basename, dirname, join } from 'node:path';
import { renderBuildFiles } from '../backend/index.js';
import { NINJA_FILE } from '../backend/ninja.js';
import { BuildError, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { Journal } from '../host/journal.js';
import { packagedCommand } from '../host/own-package.js';
import { joinWords } from '../host/shell-words.js';
import { interpret } from '../interpreter/interpret.js';
import { adoptModules } from '../interpreter/outside/adopt.js';
import { loadModuleFiles } from '../interpreter/outside/files.js';
import { keepConfigurations } from '../kconfig/wipe.js';
import { withBundledModules } from '../modules/index.js';
import { captureEnvironment } from '../options/environment.js';
import { findMachineFile, type MachineFileKind } from '../options/machine-sections.js';
import { mergeOptions, settingsAsArguments, type UserSettings } from '../options/user-settings.js';
import { MESON_VERSION } from '../values/version.js';
import {
  COMPLETE_FILE,
  DECLARATIONS_FILE,
  GRAPH_FILE,
  loadBuildFolder,
  PENDING_FILE,
  PRIVATE_DIR,
  readPending,
  SETTINGS_FILE,
  type Completion,
  type PendingSetup,
  type StoredSettings,
} from './build-folder.js';
import type { ConfigureRequest } from './configure.js';
import { lockPath, refuseNested, withBuildFolder } from './folder-lock.js';
import { modulesOver, stampPath } from './module-files.js';
import { IGNORE_FILES, ignoreIfUnused, isUnused, removeTemporaries } from './new-folder.js';
import { settleNinjaState } from './ninja-state.js';
import { openOptions } from './option-store.js';
import { runPostconfScripts } from './postconf.js';
import { ProgressMarks } from './progress-marks.js';
import { assertMayWipe, settingsToKeep, wipeFolder } from './wipe.js';

const OUT_OF_SPACE = /no space left|quota exceeded|file too large|file size limit/i;
const CACHE_TAG = 'Signature: 8a477f597d28d172789f06886806bc55\n# Backup tools may skip this build folder.\n';

/** One setup of a build folder. `request` has the real, absolute paths of both folders. */
export class SetupRun {
  /** Whether the folder is kaon's to write a log in. */
  ownsFolder = false;
  private readonly journal: Journal;
  private readonly selfCommand: readonly string[];
  private readonly marks: ProgressMarks;
  private isResumed = false;

  constructor(
    private readonly host: Host,
    private readonly reporter: Reporter,
    private readonly request: ConfigureRequest,
  ) {
    this.journal = new Journal(host);
    this.selfCommand = request.selfCommand ?? packagedCommand();
    this.marks = new ProgressMarks(host, request.buildDir, this.selfCommand);
  }

  /** If it fails, it puts back every file that it has replaced. If it is cut short, the next command finishes it. */
  run(): Graph {
    const { host, reporter } = this;
    const { buildDir, wipe } = this.request;
    if (wipe) assertMayWipe(host, buildDir);
    return withBuildFolder(host, buildDir, {
      status: (text) => reporter.status(text),
      work: () => {
        try {
          return this.generate(reporter.phase('prepare the build folder', () => this.prepareFolder()));
        } catch (error) {
          this.undo(error);
          throw error;
        }
      },
      whenNested: () => this.completeForScript(),
    });
  }

  /** A full disk is like a kill: there may be no room for the earlier files, and the request itself was sound. */
  private undo(error: unknown): void {
    if (error instanceof BuildError && OUT_OF_SPACE.test(error.message)) {
      const notes = [...(error.blame.notes ?? []), 'make room, and run the command again'];
      error.blame = { ...error.blame, notes };
      return;
    }
    this.journal.rollBack();
    this.marks.rollBack();
  }

  /** A postconf script that builds makes Ninja ask for a setup, although all that a build needs is written. */
  private completeForScript(): Graph {
    const { host, request } = this;
    const { buildDir, options = {}, nativeFiles = [], crossFiles = [], wipe } = request;
    const asksMore = wipe || Object.keys(options).length + nativeFiles.length + crossFiles.length > 0;
    if (asksMore || !readPending(host, buildDir)?.isWritten || host.status(COMPLETE_FILE.path(buildDir)))
      refuseNested(buildDir);
    const graph = loadBuildFolder(host, buildDir);
    settleNinjaState(host, this.reporter, graph);
    this.marks.complete({ backend: 'ninja' });
    return graph;
  }

  private prepareFolder(): StoredSettings {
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
    wipeFolder(host, buildDir, [
      ...[SETTINGS_FILE.path(buildDir), PENDING_FILE.path(buildDir), lockPath(buildDir), stampPath(buildDir)],
      ...[NINJA_FILE, ...Object.keys(IGNORE_FILES)].map((name) => join(buildDir, name)),
      ...keepConfigurations(host, buildDir),
      ...settings.nativeFiles,
      ...settings.crossFiles,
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
    if (!names?.length) return undefined;
    return names.map((name, index) => {
      const path = findMachineFile(host, name, kind);
      if (host.status(path)?.kind === 'file') return path;
      const copy = join(this.request.buildDir, PRIVATE_DIR, `${kind}-${index}-${basename(path)}.ini`);
      this.journal.write(copy, host.readFile(path) ?? '');
      return copy;
    });
  }

  private generate(settings: StoredSettings): Graph {
    const { host, reporter, journal, selfCommand } = this;
    const { sourceDir, buildDir } = this.request;
    reporter.status(
      `The kaon build system, for Meson ${MESON_VERSION}\nSource dir: ${sourceDir}\nBuild dir: ${buildDir}`,
    );
    const { options, machines } = openOptions(host, settings, Object.keys(this.request.options ?? {}), (warning) =>
      reporter.report(warning),
    );
    reporter.status(`Build type: ${machines.isCross ? 'cross' : 'native'} build`);
    const moduleFiles = settings.modules?.files ?? [];
    const graph = reporter.phase('evaluate', () =>
      interpret({
        ...{ host, reporter, journal, sourceDir, buildDir, selfCommand, options },
        isCross: machines.isCross,
        machineConfig: machines.config,
        portable: settings.portable,
        userSettings: settings,
        modules: withBundledModules(adoptModules({ ...loadModuleFiles(moduleFiles), ...this.request.modules })),
        moduleFiles,
        stepLimit: this.request.stepLimit,
        checkCache: this.request.checkCache,
        serialChecks: this.request.serialChecks,
      }),
    );
    if (this.request.fatalWarnings) assertNoWarning(reporter.diagnostics);

    const backend = options.value('backend', '', 'host') === 'none' ? 'none' : 'ninja';
    if (backend === 'none') assertNoTargets(graph);
    const files = reporter.phase('plan and render', () =>
      renderBuildFiles(graph, selfCommand, backend, [...journal.paths]),
    );
    reporter.phase('write files', () => {
      // Ninja's file comes last, so that it is no older than the settings.
      journal.write(SETTINGS_FILE.path(buildDir), SETTINGS_FILE.serialize(settings));
      journal.write(DECLARATIONS_FILE.path(buildDir), DECLARATIONS_FILE.serialize(options.declarations));
      journal.write(GRAPH_FILE.path(buildDir), GRAPH_FILE.serialize(graph));
      for (const [path, text] of files) journal.write(join(buildDir, path), text);
    });
    this.finish(graph, settings, backend);
    return graph;
  }

  private finish(graph: Graph, settings: StoredSettings, backend: Completion['backend']): void {
    const { host, reporter, marks } = this;
    if (graph.scripts.some(({ stage }) => stage === 'postconf')) {
      marks.note({ settings, wipe: false, isWritten: true });
      reporter.phase('run postconf scripts', () => runPostconfScripts(host, reporter, graph, this.selfCommand));
    }
    const settledBeforeMs = this.isResumed ? 0 : marks.beganMs;
    if (backend === 'ninja')
      reporter.phase('update Ninja state', () => settleNinjaState(host, reporter, graph, settledBeforeMs));
    if (this.isResumed) removeTemporaries(host, [...this.journal.paths].map(dirname));
    marks.complete({ backend });
    marks.end();
  }
}

function assertNoWarning([first]: readonly Diagnostic[]): void {
  if (!first) return;
  const { file, line = 1, column = 0, endLine = line, endColumn = column } = first;
  throw new BuildError('there was a warning, and warnings are fatal in this setup', {
    span: file === undefined ? undefined : { file, line, column, endLine, endColumn },
  });
}

function assertNoTargets({ targets: [first] }: Graph): void {
  if (!first) return;
  throw new BuildError(`the backend 'none' cannot build the target '${first.name}'`, {
    span: first.span,
    notes: ['use --backend=ninja'],
  });
}
