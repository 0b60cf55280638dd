import { GraphBuilder } from '../graph/builder.js';
import { GRAPH_VERSION, type Graph } from '../graph/graph.js';
import type { Project } from '../graph/project.js';
import { watchChanges } from '../host/change-watch.js';
import { optionText } from '../options/definition.js';
import type { UserSettings } from '../options/user-settings.js';
import { createToolchains, type ToolchainSetup } from '../toolchain/toolchains.js';
import { restoreVendored } from '../vendor/restore.js';
import { ArgumentSet } from './argument-set.js';
import type { Build } from './build.js';
import { AREAS } from './builtins.js';
import { moduleContextOf } from './calling-project.js';
import { createFunctionTable } from './dispatch.js';
import { finishManifest } from './install/manifest.js';
import { Summary } from './language/summary.js';
import { assertPortable } from './portable.js';
import { evaluateProject } from './project/evaluate-project.js';
import { MesonObject } from './project/meson-object.js';
import { Subprojects } from './project/subprojects.js';
import { Scope } from './scope.js';
import { scoutFor } from './scout/scout.js';
import { Singletons } from './singletons.js';

export type BuildInputs = Pick<
  Build,
  | 'host'
  | 'reporter'
  | 'journal'
  | 'sourceDir'
  | 'buildDir'
  | 'isCross'
  | 'portable'
  | 'selfCommand'
  | 'userSettings'
  | 'options'
  | 'machineConfig'
  | 'modules'
  | 'stepLimit'
> &
  Pick<ToolchainSetup, 'checkCache' | 'serialChecks'> & { readonly moduleFiles: readonly string[] };

function createBuild(inputs: BuildInputs): Build {
  const toolchains = createToolchains(inputs);
  inputs.journal.onChange = toolchains.scheduler.filesMayChange;
  const build: Build = {
    ...inputs,
    host: watchChanges(inputs.host, toolchains.scheduler.filesMayChange),
    subprojectDir: 'subprojects',
    graph: new GraphBuilder(inputs.buildDir),
    toolchains,
    globalArguments: new ArgumentSet(),
    functions: createFunctionTable(AREAS.flatMap(({ functions }) => functions.map((Group) => new Group()))),
    meson: new MesonObject(),
    moduleContext: moduleContextOf,
    scoutFor,
    state: new Singletons<Build>(() => build),
    finishers: [],
  };
  return build;
}

function projectOf({ place, info, build: { options }, arguments: added }: Scope): Project {
  const { id, subproject, sourceDir, buildDir } = place;
  const { span, name, version, licenses, licenseFiles } = info;
  const settings = { host: options.settings(id, 'host'), build: options.settings(id, 'build') };
  return {
    id,
    span,
    name,
    subproject,
    version,
    licenses,
    licenseFiles,
    sourceDir,
    buildDir,
    settings,
    arguments: added.added,
  };
}

function assembleGraph(build: Build, projects: readonly Project[]): Graph {
  const { sourceDir, buildDir, subprojectDir, isCross, toolchains, graph } = build;
  const { tests, testSetups, install, scripts, devenv } = graph;
  return {
    version: GRAPH_VERSION,
    ...{ sourceDir, buildDir, subprojectDir, isCross, projects, tests, testSetups, install, scripts, devenv },
    toolchains: { build: toolchains.describe('build'), host: toolchains.describe('host') },
    targetMachine: toolchains.machine('target'),
    options: build.options.describe(),
    globalArguments: build.globalArguments.added,
    targets: [...graph.targets.values()],
    generatedLists: [...graph.generatedLists.values()],
    dependencies: [...graph.dependencies.values()],
    buildFiles: [...graph.buildFiles],
    listedFolders: [...graph.listedFolders],
    moduleData: Object.fromEntries(graph.moduleData),
  };
}

function printSummaries(main: Scope, subprojects: readonly Scope[], user: UserSettings): void {
  const summary = main.state.get(Summary);
  for (const [id, { name, outcome }] of main.build.state.get(Subprojects).tried) {
    const section = `Subprojects (for ${id === name ? 'host' : 'build'} machine)`;
    summary.add(section, name, { items: [outcome.found ? 'YES' : `NO (${outcome.reason})`] });
  }
  const given = [
    ['Cross files', user.crossFiles],
    ['Native files', user.nativeFiles],
  ] as const;
  for (const [key, value] of [...given.filter(([, files]) => files.length > 0), ...user.options]) {
    summary.add('User defined options', key, { items: [optionText(value)] });
  }
  const byName = subprojects.toSorted((a, b) => (a.place.id < b.place.id ? -1 : 1));
  for (const scope of [...byName, main]) scope.state.get(Summary).print();
}

/** Evaluates a project and its subprojects. */
export function interpret(inputs: BuildInputs): Graph {
  const build = createBuild(inputs);
  const { sourceDir, buildDir, userSettings } = build;
  try {
    const mayDownload = build.state.get(Subprojects).wrapMode !== 'nodownload';
    for (const path of restoreVendored(build.host, sourceDir, build.reporter, mayDownload))
      build.graph.buildFiles.add(path);
    const main = new Scope(build, { id: '', subproject: '', sourceDir, buildDir, forBuildMachine: false });
    try {
      evaluateProject(main);
    } finally {
      // If a compiler proves broken, that is the error to report.
      build.toolchains.scheduler.doChores();
    }
    build.reporter.status(`Build targets in project: ${build.graph.targets.size}`);

    const tried = [...build.state.get(Subprojects).tried.values()];
    const subprojects = tried.flatMap(({ outcome }) => (outcome.found ? [outcome.scope] : []));
    printSummaries(main, subprojects, userSettings);
    for (const finish of build.finishers) finish();
    build.toolchains.scheduler.doChores();
    const projects = [main, ...subprojects].map(projectOf);
    finishManifest(main, projects);
    for (const path of [...userSettings.crossFiles, ...userSettings.nativeFiles, ...inputs.moduleFiles])
      build.graph.buildFiles.add(path);
    const graph = assembleGraph(build, projects);
    if (build.portable) assertPortable(build, graph);
    return graph;
  } finally {
    build.host.release();
    build.toolchains.release();
  }
}
