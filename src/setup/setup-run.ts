import { basename, join } from 'node:path';
import { renderBuildFiles } from '../backend/index.js';
import { BuildError, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Graph } from '../graph/graph.js';
import type { Host } from '../host/host.js';
import { Journal } from '../host/journal.js';
import { packagedCommand } from '../host/own-package.js';
import { interpret } from '../interpreter/interpret.js';
import { keepConfigurations } from '../kconfig/wipe.js';
import { BUNDLED_MODULES } from '../modules/index.js';
import { captureEnvironment } from '../options/environment.js';
import { findMachineFile, type MachineFileKind } from '../options/machine-sections.js';
import { mergeOptions, type UserSettings } from '../options/user-settings.js';
import { MESON_VERSION } from '../values/version.js';
import { DECLARATIONS_FILE, GRAPH_FILE, PRIVATE_DIR, SETTINGS_FILE, type StoredSettings } from './build-folder.js';
import type { ConfigureRequest } from './configure.js';
import { settleNinjaState } from './ninja-state.js';
import { openOptions } from './option-store.js';
import { runPostconfScripts } from './postconf.js';
import { assertMayWipe, settingsToKeep, wipeFolder } from './wipe.js';

const IGNORE_FILES = { '.gitignore': '*\n', '.hgignore': 'syntax: glob\n**/*\n' };
const CACHE_TAG = 'Signature: 8a477f597d28d172789f06886806bc55\n# Backup tools may skip this build folder.\n';

/** One setup of a build folder. `request` has the real, absolute paths of both folders. */
export class SetupRun {
  /** Whether the folder is kaon's to write a log in. */
  ownsFolder = false;
  private readonly journal: Journal;
  private readonly selfCommand: readonly string[];

  constructor(
    private readonly host: Host,
    private readonly reporter: Reporter,
    private readonly request: ConfigureRequest,
  ) {
    this.journal = new Journal(host);
    this.selfCommand = request.selfCommand ?? packagedCommand();
  }

  /** If it fails, it puts back every file that it has replaced. */
  run(): Graph {
    try {
      return this.generate(this.prepareFolder());
    } catch (error) {
      this.journal.rollBack();
      throw error;
    }
  }

  private prepareFolder(): StoredSettings {
    const { host, reporter } = this;
    const { buildDir, wipe } = this.request;
    if (wipe) assertMayWipe(host, buildDir);
    const isNew = host.list(buildDir).length === 0;
    const earlier = wipe ? settingsToKeep(host, buildDir, reporter) : SETTINGS_FILE.read(host, buildDir);
    const settings = this.settingsOver(earlier ?? {});
    if (wipe && !isNew) {
      // The earlier options are stored first, so that they outlast a setup that then fails.
      const { options = [] } = earlier ?? {};
      const kept = [SETTINGS_FILE.path(buildDir), ...Object.keys(IGNORE_FILES).map((name) => join(buildDir, name))];
      host.writeFile(SETTINGS_FILE.path(buildDir), SETTINGS_FILE.serialize({ ...settings, options }));
      const configurations = keepConfigurations(host, buildDir);
      wipeFolder(host, buildDir, [...kept, ...configurations, ...settings.nativeFiles, ...settings.crossFiles]);
    }
    host.makeDirectory(join(buildDir, PRIVATE_DIR));
    this.ownsFolder = true;
    if (isNew) for (const [name, text] of Object.entries(IGNORE_FILES)) host.writeFile(join(buildDir, name), text);
    this.journal.write(join(buildDir, 'CACHEDIR.TAG'), CACHE_TAG);
    return settings;
  }

  private settingsOver(earlier: Partial<UserSettings>): StoredSettings {
    const { sourceDir, options = {}, nativeFiles, crossFiles, portable } = this.request;
    return {
      sourceDir,
      options: mergeOptions(earlier.options ?? [], Object.entries(options)),
      nativeFiles: this.machineFiles(nativeFiles, 'native') ?? earlier.nativeFiles ?? [],
      crossFiles: this.machineFiles(crossFiles, 'cross') ?? earlier.crossFiles ?? [],
      environment: earlier.environment ?? captureEnvironment(this.host.env),
      portable: portable ?? earlier.portable ?? false,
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
    const graph = interpret({
      ...{ host, reporter, journal, sourceDir, buildDir, selfCommand, options },
      isCross: machines.isCross,
      machineConfig: machines.config,
      portable: settings.portable,
      userSettings: settings,
      modules: { ...BUNDLED_MODULES, ...this.request.modules },
    });
    if (this.request.fatalWarnings) assertNoWarning(reporter.diagnostics);

    const backend = options.value('backend', '', 'host') === 'none' ? 'none' : 'ninja';
    if (backend === 'none') assertNoTargets(graph);
    const files = renderBuildFiles(graph, selfCommand, backend, [...journal.paths]);
    // Ninja's file comes last, so that it is no older than the settings.
    journal.write(SETTINGS_FILE.path(buildDir), SETTINGS_FILE.serialize(settings));
    journal.write(DECLARATIONS_FILE.path(buildDir), DECLARATIONS_FILE.serialize(options.declarations));
    journal.write(GRAPH_FILE.path(buildDir), GRAPH_FILE.serialize(graph));
    for (const [path, text] of files) journal.write(join(buildDir, path), text);
    runPostconfScripts(host, reporter, graph, selfCommand);
    if (backend === 'ninja') settleNinjaState(host, reporter, graph);
    return graph;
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
