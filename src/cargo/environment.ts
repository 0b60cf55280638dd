import type { Cfg } from './cfg.js';
import type { CrateTarget, Package, Unit } from './model.js';
import { parseVersion } from './version.js';

/** A name as it appears in a variable such as `CARGO_FEATURE_NAME` or `DEP_NAME_KEY`. */
export function variableName(name: string): string {
  return name.toUpperCase().replaceAll('-', '_');
}

/** Later ones win. V8 copies a second spread one property at a time, which is several times slower. */
export function mergeVariables(
  ...sets: readonly (Readonly<Record<string, string>> | undefined)[]
): Record<string, string> {
  return Object.assign({}, ...sets) as Record<string, string>;
}

/** What Cargo tells everything that it compiles or runs for a package. */
export function packageEnvironment(pkg: Package): Record<string, string> {
  const { major, minor, patch, pre } = parseVersion(pkg.version);
  return {
    CARGO_MANIFEST_DIR: pkg.dir,
    CARGO_MANIFEST_PATH: pkg.manifestPath,
    CARGO_PKG_NAME: pkg.name,
    CARGO_PKG_VERSION: pkg.version,
    CARGO_PKG_VERSION_MAJOR: `${major}`,
    CARGO_PKG_VERSION_MINOR: `${minor}`,
    CARGO_PKG_VERSION_PATCH: `${patch}`,
    CARGO_PKG_VERSION_PRE: pre,
    CARGO_PKG_AUTHORS: pkg.authors.join(':'),
    CARGO_PKG_DESCRIPTION: pkg.description ?? '',
    CARGO_PKG_HOMEPAGE: pkg.homepage ?? '',
    CARGO_PKG_REPOSITORY: pkg.repository ?? '',
    CARGO_PKG_LICENSE: pkg.license ?? '',
    CARGO_PKG_LICENSE_FILE: pkg.licenseFile ?? '',
    CARGO_PKG_README: pkg.readme ?? '',
    CARGO_PKG_RUST_VERSION: pkg.rustVersion ?? '',
  };
}

/**
 * The variables for compiling one target. Those that name the build's own files are the caller's to add: `CARGO`,
 * `OUT_DIR`, `CARGO_BIN_EXE_*` and `CARGO_TARGET_TMPDIR`.
 */
export function targetEnvironment(pkg: Package, target: CrateTarget, isPrimary: boolean): Record<string, string> {
  const isProgram = (target.kind === 'bin' || target.kind === 'example') && target.crateTypes.includes('bin');
  const variables = packageEnvironment(pkg);
  variables['CARGO_CRATE_NAME'] = target.crateName;
  if (isProgram) variables['CARGO_BIN_NAME'] = target.name;
  if (isPrimary) variables['CARGO_PRIMARY_PACKAGE'] = '1';
  return variables;
}

/** The `CARGO_*` variables for running a unit's build script, but for `CARGO` and `CARGO_ENCODED_RUSTFLAGS`. */
export function buildScriptEnvironment(unit: Unit, cfg: Cfg, debugAssertions: boolean): Record<string, string> {
  const variables = packageEnvironment(unit.package);
  if (unit.package.links !== undefined) variables['CARGO_MANIFEST_LINKS'] = unit.package.links;
  for (const feature of unit.features) variables[`CARGO_FEATURE_${variableName(feature)}`] = '1';
  for (const [key, values] of cfg) {
    if (key === 'debug_assertions' || key === 'proc_macro') continue;
    variables[`CARGO_CFG_${variableName(key)}`] = values.filter((value) => value !== undefined).join(',');
  }
  if (debugAssertions) variables['CARGO_CFG_DEBUG_ASSERTIONS'] = '';
  variables['CARGO_CFG_FEATURE'] = unit.features.join(',');
  return variables;
}

/** The rustc arguments that turn on a unit's features. */
export function featureArguments(unit: Unit): string[] {
  return unit.features.flatMap((feature) => ['--cfg', `feature="${feature}"`]);
}

/** The arguments that tell rustc, from 1.80 on, which names a package's `cfg` may test. */
export function checkCfgArguments(pkg: Package): string[] {
  const values = [...pkg.features.keys()].sort().map((feature) => `"${feature}"`);
  return ['--check-cfg', 'cfg(docsrs,test)', '--check-cfg', `cfg(feature, values(${values.join(', ')}))`];
}

/** Those of a target's `required-features` that a unit lacks. Cargo skips the target if there are any. */
export function missingFeatures(unit: Unit, target: CrateTarget): string[] {
  return target.requiredFeatures.filter((required) => {
    const [name = '', feature] = required.split('/');
    if (feature === undefined) return !unit.features.includes(name);
    return !unit.dependencies.some((edge) => edge.name === name && edge.unit.features.includes(feature));
  });
}
