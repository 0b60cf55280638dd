import { BuildError } from '../diagnostics/diagnostic.js';
import type { Profile, Unit } from './model.js';
import type { TomlTable } from './toml.js';

const DEV: Profile = {
  optLevel: '0',
  debug: '2',
  debugAssertions: true,
  overflowChecks: true,
  lto: false,
  panic: 'unwind',
  incremental: true,
  rpath: false,
};
const RELEASE: Profile = {
  ...DEV,
  optLevel: '3',
  debug: '0',
  debugAssertions: false,
  overflowChecks: false,
  incremental: false,
};
const BUILT_IN_PARENTS = new Map([
  ['test', 'dev'],
  ['bench', 'release'],
]);

/** What each spelling of a setting means. */
const OPT_LEVELS = { 0: '0', 1: '1', 2: '2', 3: '3', s: 's', z: 'z' };
const DEBUG_LEVELS = {
  0: '0',
  1: '1',
  2: '2',
  false: '0',
  true: '2',
  none: '0',
  limited: '1',
  full: '2',
  'line-tables-only': 'line-tables-only',
  'line-directives-only': 'line-directives-only',
};
const LTO_MODES = { false: false, true: 'fat', fat: 'fat', thin: 'thin', off: 'off' } as const;
const STRIP_MODES = {
  false: 'none',
  true: 'symbols',
  none: 'none',
  debuginfo: 'debuginfo',
  symbols: 'symbols',
} as const;

function readSettings(table: TomlTable): Partial<Profile> {
  const meaning = <T>(key: string, meanings: Readonly<Record<string, T>>): T | undefined => {
    if (!table.has(key)) return undefined;
    const written = String(table.get(key));
    if (!Object.hasOwn(meanings, written)) throw table.mustBe(key, `one of ${Object.keys(meanings).join(', ')}`);
    return meanings[written];
  };
  const settings: Partial<Profile> = {
    optLevel: meaning('opt-level', OPT_LEVELS),
    debug: meaning('debug', DEBUG_LEVELS),
    debugAssertions: table.boolean('debug-assertions'),
    overflowChecks: table.boolean('overflow-checks'),
    lto: meaning('lto', LTO_MODES),
    panic: table.choice('panic', ['unwind', 'abort']),
    incremental: table.boolean('incremental'),
    rpath: table.boolean('rpath'),
    codegenUnits: table.integer('codegen-units'),
    strip: meaning('strip', STRIP_MODES),
    splitDebuginfo: table.choice('split-debuginfo', ['off', 'packed', 'unpacked']),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** The `[profile]` tables of a workspace. */
export class Profiles {
  private readonly packageTables = new Map<string, TomlTable[]>();
  private readonly resolved = new Map<string, Profile>();

  constructor(
    /** The manifest and the configuration files. A later one wins. */
    private readonly files: readonly TomlTable[],
    private readonly isMember: (unit: Unit) => boolean,
  ) {}

  settings(name: string, unit: Unit): Partial<Profile> {
    const tables = this.lineage(name).flatMap((profile) => this.tablesOf(profile));
    const merge = (layers: readonly TomlTable[]): Partial<Profile> => Object.assign({}, ...layers.map(readSettings));
    // Code that runs only during the build is quick to compile, and always unwinds.
    const { optLevel, codegenUnits, debug, panic, lto, ...forBothSides } = merge(tables);
    const packageTables = (applies: (spec: string) => boolean): TomlTable[] =>
      tables.flatMap((table) =>
        table
          .table('package')
          .keys()
          .filter(applies)
          .map((spec) => table.table('package').table(spec)),
      );
    const namesUnit = (spec: string): boolean => {
      const [packageName, version] = spec.split(/[@:]/);
      return (
        packageName === unit.package.name &&
        (version === undefined || `${unit.package.version}.`.startsWith(`${version}.`))
      );
    };
    return {
      ...(unit.side === 'host'
        ? merge(tables)
        : { ...forBothSides, ...merge(tables.map((table) => table.table('build-override'))) }),
      ...merge(packageTables((spec) => spec === '*' && !this.isMember(unit))),
      ...merge(packageTables(namesUnit)),
    };
  }

  isRelease(name: string): boolean {
    return this.lineage(name)[0] === 'release';
  }

  resolve(name: string, unit: Unit): Profile {
    const { package: pkg, side } = unit;
    // Packages differ only if a table is for some of them.
    const isAlike = this.overrides(name).every((table) => table.keys().every((spec) => !spec.startsWith(pkg.name)));
    const key = [name, side, pkg.origin, this.isMember(unit), isAlike ? '' : pkg.id].join('\0');
    const profile = this.resolved.get(key) ?? this.combine(name, unit);
    this.resolved.set(key, profile);
    return profile;
  }

  private combine(name: string, unit: Unit): Profile {
    const base = this.isRelease(name) ? RELEASE : DEV;
    const profile = {
      ...base,
      ...(unit.side === 'build' && { optLevel: '0', debug: '0' }),
      ...this.settings(name, unit),
    };
    // With no debug information of its own, a program is also rid of the standard library's.
    const hostDebug = this.settings(name, { ...unit, side: 'host' }).debug ?? base.debug;
    const isBare = profile.debug === '0' && hostDebug === '0' && !this.asksForDebug(name);
    return {
      ...(isBare && { strip: 'debuginfo' }),
      ...profile,
      incremental: profile.incremental && unit.package.origin === 'path',
    };
  }

  private overrides(name: string): TomlTable[] {
    const tables =
      this.packageTables.get(name) ??
      this.lineage(name)
        .flatMap((profile) => this.tablesOf(profile))
        .map((table) => table.table('package'));
    this.packageTables.set(name, tables);
    return tables;
  }

  private asksForDebug(name: string): boolean {
    return this.overrides(name).some((table) =>
      table.keys().some((spec) => (readSettings(table.table(spec)).debug ?? '0') !== '0'),
    );
  }

  private tablesOf(name: string): TomlTable[] {
    return this.files
      .filter((file) => file.table('profile').has(name))
      .map((file) => file.table('profile').table(name));
  }

  /** From `dev` or `release` down to the profile itself. */
  private lineage(name: string, heirs: readonly string[] = []): string[] {
    if (name === 'dev' || name === 'release') return [name, ...heirs];
    const tables = this.tablesOf(name);
    const table = tables.findLast((candidate) => candidate.has('inherits')) ?? tables[0];
    const parent = table?.string('inherits') ?? BUILT_IN_PARENTS.get(name);
    if (parent !== undefined && !heirs.includes(name)) return this.lineage(parent, [name, ...heirs]);
    if (table === undefined) {
      throw new BuildError(`there is no Cargo profile '${name}'`, {
        notes: [`add [profile.${name}] to the root Cargo.toml`],
      });
    }
    throw table.error('inherits', `the profile '${name}' must inherit, in the end, from 'dev' or 'release'`);
  }
}
