import { resolve } from 'node:path';
import { isBuildTarget, type Graph } from '../graph/graph.js';
import type { InstallRule } from '../graph/install.js';
import { GraphIndex } from '../graph/lookup.js';
import { buildRpaths, installRpaths } from './rpath.js';

/** What installing does to a linked file. */
export interface BinaryEdits {
  readonly buildRpaths: readonly string[];
  readonly installRpaths: readonly string[];
  readonly stripCommand: readonly string[];
  /** Whether the `strip` option is set for it. */
  readonly strip: boolean;
}

export interface InstallStep {
  readonly rule: InstallRule;
  /** Where it goes when there is no `DESTDIR`. */
  readonly path: string;
  /** Empty for the main project. */
  readonly subproject: string;
  /** It is not built by default, so it is installed only if it is there. */
  readonly optional?: boolean;
  readonly binary?: BinaryEdits;
}

export interface InstallPlan {
  readonly prefix: string;
  /** Absent when permissions are to be preserved. */
  readonly umask?: number;
  readonly steps: readonly InstallStep[];
}

/** Where two rules have one destination, the later in this order wins, as in Meson. */
const ORDER = ['directory', 'target', 'headers', 'man', 'empty-directory', 'file', 'symlink'];

function rank(rule: InstallRule): number {
  const byCategory = rule.kind === 'file' ? ORDER.indexOf(rule.category) : -1;
  return byCategory >= 0 ? byCategory : ORDER.indexOf(rule.kind);
}

function planStep(nodes: GraphIndex, prefix: string, rule: InstallRule): InstallStep {
  const { subproject, settings } = nodes.project(rule.project);
  const step = { rule, path: resolve('/', prefix, rule.destination), subproject };
  if (rule.kind !== 'target') return step;
  const target = nodes.target(rule.target);
  if (!isBuildTarget(target) || target.kind === 'static_library') return { ...step, optional: !target.buildByDefault };
  const binary = {
    buildRpaths: buildRpaths(nodes, target),
    installRpaths: installRpaths(target),
    stripCommand: nodes.graph.toolchains[target.machine].strip,
    strip: (target.overrideOptions['strip'] ?? settings[target.machine]['strip']) === true,
  };
  return { ...step, binary };
}

/** All that installing does before it runs the scripts, in order. */
export function planInstall(graph: Graph): InstallPlan {
  const nodes = new GraphIndex(graph);
  const settings = graph.projects[0]?.settings.host ?? {};
  const prefix = String(settings['prefix']);
  const umask = settings['install_umask'];
  const bits = typeof umask === 'number' ? umask : Number.parseInt(String(umask), 8);
  return {
    prefix,
    umask: Number.isNaN(bits) ? undefined : bits,
    steps: graph.install.toSorted((a, b) => rank(a) - rank(b)).map((rule) => planStep(nodes, prefix, rule)),
  };
}
