import { dirname, join, resolve } from 'node:path';
import { applyEnvironment } from '../../graph/environment.js';
import { isBuildTarget, type Graph } from '../../graph/graph.js';
import type { EnvironmentChange } from '../../graph/inputs.js';
import { GraphIndex } from '../../graph/lookup.js';
import type { Environment, Host } from '../../host/host.js';
import { planInstall } from '../../planner/install.js';

export const DUMP_FORMATS = ['export', 'sh', 'vscode'] as const;
export type DumpFormat = (typeof DUMP_FORMATS)[number];

/** What these mean when they are not set. A project that adds to one must not hide that. */
const XDG_DEFAULTS = { XDG_DATA_DIRS: '/usr/local/share:/usr/share', XDG_CONFIG_DIRS: '/etc/xdg' };

function change(method: 'set' | 'prepend', name: string, values: readonly string[]): EnvironmentChange[] {
  return values.length > 0 ? [{ method, name, values: [...new Set(values)], separator: ':' }] : [];
}

/** The build folders of the targets of one kind that are installed in the directory of an option. */
function foldersInstalledIn(graph: Graph, option: string, kind: string): string[] {
  const nodes = new GraphIndex(graph);
  const { prefix, steps } = planInstall(graph);
  const directory = resolve(prefix, String(graph.projects[0]?.settings.host[option]));
  return steps.flatMap(({ rule, path }) => {
    if (rule.kind !== 'target' || dirname(path) !== directory) return [];
    const target = nodes.target(rule.target);
    return isBuildTarget(target) && target.kind === kind ? [dirname(rule.source)] : [];
  });
}

/** What lets a project run from its build folder as if it were installed. */
export function devenvChanges(host: Host, graph: Graph): EnvironmentChange[] {
  const uninstalled = join(graph.buildDir, 'meson-uninstalled');
  const { machine, sysRoot } = graph.toolchains.host;
  const libraryPath = machine.system === 'darwin' ? 'DYLD_LIBRARY_PATH' : 'LD_LIBRARY_PATH';
  return [
    ...graph.devenv,
    ...change('prepend', 'PKG_CONFIG_PATH', host.status(uninstalled) ? [uninstalled] : []),
    ...change('prepend', 'PATH', foldersInstalledIn(graph, 'bindir', 'executable')),
    ...change('prepend', libraryPath, foldersInstalledIn(graph, 'libdir', 'shared_library')),
    ...change('set', 'QEMU_LD_PREFIX', graph.isCross && sysRoot ? [sysRoot] : []),
    ...change('set', 'MESON_DEVENV', ['1']),
    ...change('set', 'MESON_PROJECT_NAME', [graph.projects[0]?.name ?? '']),
  ];
}

export function devenvEnvironment(
  inherited: Environment,
  changes: readonly EnvironmentChange[],
): Record<string, string> {
  const defaults = Object.entries(XDG_DEFAULTS).filter(([name]) => !inherited[name]);
  return applyEnvironment({ ...inherited, ...Object.fromEntries(defaults) }, changes);
}

/** The changes as lines of a shell script, or of an editor's `.env` file, which cannot name a present value. */
export function dumpChanges(changes: readonly EnvironmentChange[], format: DumpFormat): string {
  const present = '\0';
  const names = [...new Set(changes.map(({ name }) => name))];
  const values = applyEnvironment(
    format === 'vscode' ? {} : Object.fromEntries(names.map((name) => [name, present])),
    changes,
  );
  const lines = names.flatMap((name) => {
    const value = values[name];
    if (value === undefined) return format === 'vscode' ? [] : [`unset ${name}`];
    const quoted = value
      .replace(format === 'vscode' ? /["\\]/g : /["\\$`]/g, '\\$&')
      .replace(/\0(\w?)/, (_, next: string) => (next ? `\${${name}}${next}` : `$${name}`));
    return [`${name}="${quoted}"`, ...(format === 'export' ? [`export ${name}`] : [])];
  });
  return lines.map((line) => `${line}\n`).join('');
}
