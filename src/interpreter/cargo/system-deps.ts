import { matchesPlatform, type Platform, type Unit } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { compareVersions } from '../../values/version.js';
import type { BuiltinCall } from '../call.js';
import { DependencyObject } from '../dependencies/dependency-object.js';

type Table = Readonly<Record<string, unknown>>;

function isTable(value: unknown): value is Table {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function entriesOf(table: unknown, platform: Platform): [string, unknown][] {
  return Object.entries(isTable(table) ? table : {}).flatMap(([key, value]): [string, unknown][] => {
    if (!key.startsWith('cfg(')) return [[key, value]];
    return matchesPlatform(key, platform) ? entriesOf(value, platform) : [];
  });
}

/** A table under a feature's name raises what is asked for. Of several, the highest version counts. */
function withFeatures(spec: Table, features: readonly string[]): Table {
  const lowest = (table: Table): string => /[\d.]+/.exec(String(table['version']))?.[0] ?? '0';
  const raised = features.map((name) => spec[name]).filter(isTable);
  return { ...spec, ...raised.sort((a, b) => compareVersions(lowest(a), lowest(b))).at(-1) };
}

/** Finds what `[package.metadata.system-deps]` lists, for a package whose build script does not run. */
export function systemDependencies(call: BuiltinCall, unit: Unit, platform: Platform): DependencyObject[] {
  const { package: pkg, features } = unit;
  return entriesOf(pkg.metadata['system-deps'], platform).flatMap(([key, value]) => {
    const spec = isTable(value) ? withFeatures(value, features) : { version: value };
    const { name = key, version = '', feature = 'default', optional = false } = spec;
    if (typeof name !== 'string' || typeof version !== 'string' || typeof feature !== 'string') {
      throw new BuildError(`the name, version and feature of the system dependency '${key}' must be strings`, {
        notes: [`it is in '${pkg.manifestPath}'`],
      });
    }
    if (feature !== 'default' && !features.includes(feature)) return [];
    const conditions = version.split(',').map((text) => text.trim().replace(/^\d/, '>=$&'));
    const found = call.project.invoke('dependency', [name], {
      version: conditions.filter((text) => text !== ''),
      required: optional !== true,
      native: unit.side === 'build',
    });
    if (!(found instanceof DependencyObject) || !found.found()) return [];
    const rustCfg = [`system_deps_have_${key.toLowerCase().replace(/\W/g, '_')}`];
    return new DependencyObject(call.build.graph.addDependency({ dependencies: [found.node.id], rustCfg }, call.span));
  });
}
