import { basename, join, relative } from 'node:path';
import { BuildError, createDiagnostic } from '../../diagnostics/diagnostic.js';
import type { Graph } from '../../graph/graph.js';
import { GraphIndex } from '../../graph/lookup.js';
import { unpackOwnTar } from '../../host/files/archive.js';
import { sha256OnDisk } from '../../host/digest.js';
import { runAttached } from '../../host/processes/attached-process.js';
import { copyTree, moveFile } from '../../host/files/file-copy.js';
import { PRIVATE_DIR } from '../../host/paths.js';
import { joinWords } from '../../host/shell-words.js';
import { loadUserSettings, setupArguments } from '../../setup/build-folder.js';
import { rememberedModuleFiles } from '../../setup/module-files.js';
import { rebuilt } from '../install/install.js';
import type { RunContext } from '../output.js';
import { ScriptRunner } from '../scripts.js';
import { formatNamed, pack } from './formats.js';
import { assertCommitted, commitTime, exportCommit, hasUncommittedChanges, isRepositoryRoot } from './git.js';

export interface DistOptions {
  readonly buildDir: string;
  readonly formats: readonly string[];
  readonly allowDirty?: boolean;
  readonly includeSubprojects?: boolean;
  /** Whether the archive must pass a build, its tests and an install. */
  readonly tests: boolean;
  readonly numProcesses?: number;
}

/** One run of `kaon dist`. */
class Distribution {
  readonly root: string;
  readonly workDir: string;

  constructor(
    private readonly context: RunContext,
    private readonly graph: Graph,
    private readonly options: DistOptions,
  ) {
    const [main] = graph.projects;
    const name = `${main?.name}-${main?.version}`;
    if (name.includes('/')) throw new BuildError(`'${name}' cannot be the name of an archive, as it has a slash`);
    this.root = join(graph.buildDir, 'meson-dist', name);
    this.workDir = join(graph.buildDir, `${PRIVATE_DIR}/dist`);
  }

  private placeOf(sourceDir: string): string {
    return join(this.root, relative(this.graph.sourceDir, sourceDir));
  }

  private exportProject(sourceDir: string): void {
    const { host, output } = this.context;
    if (hasUncommittedChanges(host, sourceDir)) {
      const message = `'${sourceDir}' has uncommitted changes, which the archive would not have`;
      if (!this.options.allowDirty) throw new BuildError(message, { notes: ['commit them, or pass --allow-dirty'] });
      output.diagnostic(createDiagnostic('warning', message));
    }
    exportCommit(this.context, sourceDir, this.placeOf(sourceDir), join(this.workDir, 'commit'));
  }

  gather(): void {
    const { host } = this.context;
    this.exportProject(this.graph.sourceDir);
    for (const { sourceDir } of this.options.includeSubprojects ? this.graph.projects.slice(1) : []) {
      if (host.list(this.placeOf(sourceDir)).length > 0) continue;
      if (isRepositoryRoot(host, sourceDir)) this.exportProject(sourceDir);
      else copyTree(host.realPath(sourceDir), this.placeOf(sourceDir));
    }
  }

  /** Gives the exit status of the first that fails. */
  async runScripts(): Promise<number> {
    const { output, selfCommand } = this.context;
    const nodes = new GraphIndex(this.graph);
    const runner = new ScriptRunner(this.context, this.graph, (text) => output.line(text));
    for (const script of this.graph.scripts) {
      const project = nodes.project(script.project);
      if (script.stage !== 'dist' || (project.subproject !== '' && !this.options.includeSubprojects)) continue;
      const status = await runner.run(script, {
        MESON_DIST_ROOT: this.root,
        MESON_PROJECT_DIST_ROOT: this.placeOf(project.sourceDir),
        MESON_PROJECT_SOURCE_ROOT: project.sourceDir,
        MESON_PROJECT_BUILD_ROOT: project.buildDir,
        MESONREWRITE: joinWords([...selfCommand, 'rewrite']),
      });
      if (status !== 0) return status;
    }
    return 0;
  }

  /** Builds, tests and installs what the archives hold, with the options of this build folder. */
  async check(tar: string): Promise<void> {
    const { host, output, selfCommand } = this.context;
    const name = basename(this.root);
    const [unpacked, build] = [join(this.workDir, 'unpacked'), join(this.workDir, 'build')];
    const { numProcesses } = this.options;
    const jobs = numProcesses === undefined ? [] : ['-j', String(numProcesses)];
    output.line(`Testing distribution package ${name}`);
    unpackOwnTar(tar, unpacked);
    const { buildDir } = this.graph;
    const moduleFiles = rememberedModuleFiles(buildDir, loadUserSettings(host, buildDir).modules);
    const steps = [
      [
        'setup',
        build,
        join(unpacked, name),
        ...setupArguments(host, buildDir),
        ...moduleFiles.map((file) => `--module=${file}`),
      ],
      ['compile', '-C', build, ...jobs],
      ['test', '-C', build, '--print-errorlogs', ...jobs],
      ['install', '-C', build, '--destdir', join(this.workDir, 'installed')],
    ];
    for (const step of steps) {
      const { status } = await runAttached({ argv: [...selfCommand, ...step], env: host.env });
      if (status === 0) continue;
      throw new BuildError(`kaon ${step[0]} fails on the distribution, so no archive was made`, {
        notes: [`its build folder is '${build}'`],
      });
    }
  }
}

/** Makes source archives of the last commit in `meson-dist/`, and gives the exit status. */
export async function dist(context: RunContext, options: DistOptions): Promise<number> {
  const { host, output } = context;
  const formats = [...new Set(options.formats)].map((name) => formatNamed(host, name));
  const graph = await rebuilt(context, options.buildDir, ['build.ninja']);
  assertCommitted(host, graph.sourceDir);
  const distribution = new Distribution(context, graph, options);
  const { root, workDir } = distribution;
  for (const folder of [root, workDir]) host.remove(folder);
  host.makeDirectory(workDir);
  try {
    distribution.gather();
    const status = await distribution.runScripts();
    if (status !== 0) return status;
    const tar = pack(host, root, workDir, formats, commitTime(host, graph.sourceDir));
    if (options.tests) await distribution.check(tar);
  } finally {
    host.remove(root);
  }
  for (const { extension } of formats) {
    const archive = root + extension;
    moveFile(join(workDir, basename(archive)), archive);
    host.writeFile(`${archive}.sha256sum`, `${sha256OnDisk(archive)} *${basename(archive)}\n`);
    output.line(`Created ${archive}`);
  }
  host.remove(workDir);
  return 0;
}
