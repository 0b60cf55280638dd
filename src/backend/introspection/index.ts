import type { Graph } from '../../graph/graph.js';
import type { InstallPlan } from '../../planner/install.js';
import { planTests } from '../../planner/tests.js';
import { MESON_VERSION } from '../../values/version.js';
import { describeInstalled, describeInstallPlan } from './installed.js';
import { describeDependencies, describeOption, describeProject } from './project.js';
import { describeTests } from './tests.js';
import { describeCompilers, describeMachines } from './toolchains.js';

const FORMAT_VERSION = '1.0.0';

export const SECTIONS = [
  'benchmarks',
  'buildoptions',
  'buildsystem_files',
  'compilers',
  'dependencies',
  'installed',
  'install_plan',
  'machines',
  'projectinfo',
  'targets',
  'tests',
] as const;

export type Section = (typeof SECTIONS)[number];

/** Relative to the build folder. */
export function sectionPath(section: Section): string {
  return `meson-info/intro-${section}.json`;
}

function describeSections(graph: Graph, install: InstallPlan): Record<Exclude<Section, 'targets'>, unknown> {
  const tests = planTests(graph);
  return {
    benchmarks: describeTests(tests, true),
    buildoptions: graph.options.map(describeOption),
    buildsystem_files: graph.buildFiles,
    compilers: describeCompilers(graph),
    dependencies: describeDependencies(graph),
    installed: describeInstalled(install),
    install_plan: describeInstallPlan(install),
    machines: describeMachines(graph),
    projectinfo: describeProject(graph),
    tests: describeTests(tests, false),
  };
}

function describeVersion(full: string): object {
  const [major, minor, patch] = full.split('.').map(Number);
  return { full, major, minor, patch };
}

/** The files of `meson-info/`, by path from the build folder. Editors watch `meson-info.json`, so it comes last. */
export function renderIntrospection(
  graph: Graph,
  install: InstallPlan,
  targets: Uint8Array,
): Map<string, string | Uint8Array> {
  const sections = describeSections(graph, install);
  const render = (section: Section): string | Uint8Array =>
    section === 'targets' ? targets : JSON.stringify(sections[section]);
  const files = new Map(SECTIONS.map((section) => [sectionPath(section), render(section)]));
  const information = SECTIONS.map((section) => [section, { file: `intro-${section}.json`, updated: true }] as const);
  const summary = {
    meson_version: describeVersion(MESON_VERSION),
    directories: { source: graph.sourceDir, build: graph.buildDir, info: `${graph.buildDir}/meson-info` },
    introspection: { version: describeVersion(FORMAT_VERSION), information: Object.fromEntries(information) },
    build_files_updated: true,
    error: false,
  };
  return files.set('meson-info/meson-info.json', JSON.stringify(summary));
}
