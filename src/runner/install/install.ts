import { join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Graph } from '../../graph/graph.js';
import { GraphIndex } from '../../graph/lookup.js';
import { onInterrupt } from '../../host/processes/attached-process.js';
import { setUmask } from '../../host/files/file-copy.js';
import { planInstall, type InstallStep } from '../../planner/install.js';
import { loadBuildFolder } from '../../setup/build-folder.js';
import { runNinja } from '../ninja.js';
import type { RunContext } from '../output.js';
import { ScriptRunner } from '../scripts.js';
import { Installer } from './installer.js';
import { writeInstallLog } from './log.js';

export interface InstallOptions {
  readonly buildDir: string;
  readonly rebuild: boolean;
  /** Relative to the build folder unless it is absolute. The default is the variable `DESTDIR`. */
  readonly destdir?: string;
  /** Absent for everything. */
  readonly tags?: readonly string[];
  /** `*` stands for all. */
  readonly skipSubprojects?: readonly string[];
  readonly dryRun?: boolean;
  readonly onlyChanged?: boolean;
  readonly quiet?: boolean;
  readonly strip?: boolean;
}

function isSelected({ tags, skipSubprojects = [] }: InstallOptions, subproject: string, tag?: string): boolean {
  if (subproject !== '' && (skipSubprojects.includes('*') || skipSubprojects.includes(subproject))) return false;
  return tags === undefined || (tag !== undefined && tags.includes(tag));
}

/** Brings the build up to date, which may configure it again, and gives its graph. */
export async function rebuilt({ host }: RunContext, buildDir: string, ninjaArgs: readonly string[]): Promise<Graph> {
  const graph = loadBuildFolder(host, buildDir);
  if (graph.projects[0]?.settings.host['backend'] === 'none') return graph;
  if ((await runNinja(host, graph.buildDir, ninjaArgs)) !== 0)
    throw new BuildError(`cannot rebuild '${graph.buildDir}'`);
  return loadBuildFolder(host, buildDir);
}

async function performAll(installer: Installer, steps: readonly InstallStep[], stop: AbortController): Promise<void> {
  const restore = onInterrupt(() => stop.abort(new BuildError('the install was interrupted')));
  try {
    for (const step of steps) await installer.perform(step);
  } catch (error) {
    if (error instanceof BuildError && error.message.endsWith('permission denied')) {
      const notes = ['run it as a user who may write there, with --no-rebuild, or choose another place with --destdir'];
      throw new BuildError(error.message, { notes });
    }
    throw error;
  } finally {
    restore();
  }
}

/** Gives the exit status, which is that of an install script if one fails. */
export async function install(context: RunContext, options: InstallOptions): Promise<number> {
  const { host, output } = context;
  const graph = options.rebuild
    ? await rebuilt(context, options.buildDir, [])
    : loadBuildFolder(host, options.buildDir);
  const { buildDir } = graph;
  const { prefix, umask, steps } = planInstall(graph);
  const givenDestdir = options.destdir ?? host.env['DESTDIR'];
  const destdir = givenDestdir ? resolve(buildDir, givenDestdir) : '';
  const stop = new AbortController();
  const installer = new Installer(host, output, { ...options, buildDir, destdir, umask, signal: stop.signal });
  const nodes = new GraphIndex(graph);
  const chosenSteps = steps.filter(({ subproject, rule }) => isSelected(options, subproject, rule.tag));
  const scripts = graph.scripts.filter(
    ({ stage, project, tag }) => stage === 'install' && isSelected(options, nodes.project(project).subproject, tag),
  );
  const variables = {
    ...(givenDestdir === undefined ? {} : { DESTDIR: destdir }),
    MESON_INSTALL_PREFIX: prefix,
    MESON_INSTALL_DESTDIR_PREFIX: join(destdir, prefix),
    ...(options.quiet && { MESON_INSTALL_QUIET: '1' }),
    ...(options.dryRun && { MESON_INSTALL_DRY_RUN: '1' }),
  };

  const earlierUmask = umask === undefined ? undefined : setUmask(umask);
  try {
    await performAll(installer, chosenSteps, stop).finally(() => {
      if (!options.dryRun) writeInstallLog(host, buildDir, installer.installed);
    });
    const runner = new ScriptRunner(context, graph, (text) => installer.say(text));
    for (const script of scripts) {
      if (script.skipIfDestdir && destdir !== '') {
        installer.say('Skipping an install script, because DESTDIR is set');
        continue;
      }
      const status = await runner.run(script, variables, options.dryRun && !script.dryRun);
      if (status !== 0) return status;
    }
  } finally {
    if (earlierUmask !== undefined) setUmask(earlierUmask);
  }
  if (chosenSteps.length + scripts.length === 0) installer.say('Nothing to install.');
  if (installer.unchanged > 0) installer.say(`Kept ${installer.unchanged} unchanged files.`);
  return 0;
}
