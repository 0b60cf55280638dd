import { dirname, join } from 'node:path';
import { renderBuildFiles } from '../backend/index.js';
import { BuildError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { isOutOfSpace } from '../diagnostics/out-of-space.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { Journal } from '../host/files/journal.js';
import { packagedCommand } from '../host/own-package.js';
import { interpret } from '../interpreter/interpret.js';
import { adoptModules } from '../interpreter/outside/adopt.js';
import { loadModuleFiles } from '../interpreter/outside/files.js';
import { withBundledModules } from '../modules/index.js';
import { MESON_VERSION } from '../values/version.js';
import {
  COMPLETE_FILE,
  DECLARATIONS_FILE,
  GRAPH_FILE,
  loadBuildFolder,
  readPending,
  SETTINGS_FILE,
  type Completion,
  type StoredSettings,
} from './build-folder.js';
import type { ConfigureRequest } from './configure.js';
import { removeStaleCrates } from './crate-variables.js';
import { refuseNested, withBuildFolder } from './folder-lock.js';
import { FolderPreparation } from './folder-preparation.js';
import { removeTemporaries } from './new-folder.js';
import { settleNinjaState } from './ninja-state.js';
import { openOptions } from './option-store.js';
import { runPostconfScripts } from './postconf.js';
import { ProgressMarks } from './progress-marks.js';
import { assertMayWipe } from './wipe.js';

/** One setup of a build folder. `request` has the real, absolute paths of both folders. */
export class SetupRun {
  private readonly journal: Journal;
  private readonly selfCommand: readonly string[];
  private readonly marks: ProgressMarks;
  private readonly preparation: FolderPreparation;

  constructor(
    private readonly host: Host,
    private readonly reporter: Reporter,
    private readonly request: ConfigureRequest,
  ) {
    this.journal = new Journal(host);
    this.selfCommand = request.selfCommand ?? packagedCommand();
    this.marks = new ProgressMarks(host, request.buildDir, this.selfCommand);
    this.preparation = new FolderPreparation(host, reporter, request, this.journal, this.marks);
  }

  get ownsFolder(): boolean {
    return this.preparation.ownsFolder;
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
          return this.generate(reporter.phase('prepare the build folder', () => this.preparation.run()));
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
    if (error instanceof BuildError && isOutOfSpace(error)) {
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
    removeStaleCrates(host, graph);
    const settledBeforeMs = this.preparation.isResumed ? 0 : marks.beganMs;
    if (backend === 'ninja')
      reporter.phase('update Ninja state', () => settleNinjaState(host, reporter, graph, settledBeforeMs));
    if (this.preparation.isResumed) removeTemporaries(host, [...this.journal.paths].map(dirname));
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
