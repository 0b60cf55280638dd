import { basename, join } from 'node:path';
import type { Host } from '../host/host.js';
import { resolveIn } from '../host/paths.js';
import type { CrateTarget } from './model.js';
import { EMPTY_TABLE, type TomlTable } from './toml.js';

export const EDITIONS = ['2015', '2018', '2021', '2024'] as const;

const PROGRAM_KINDS = [
  { kind: 'bin', folder: 'src/bin', switchKey: 'autobins' },
  { kind: 'example', folder: 'examples', switchKey: 'autoexamples' },
  { kind: 'test', folder: 'tests', switchKey: 'autotests' },
  { kind: 'bench', folder: 'benches', switchKey: 'autobenches' },
] as const;
export const PROGRAM_FOLDERS: readonly string[] = PROGRAM_KINDS.map(({ folder }) => folder);
const CRATE_TYPES = ['lib', 'rlib', 'dylib', 'cdylib', 'staticlib', 'proc-macro', 'bin'];
const DOCTESTED_TYPES = ['lib', 'rlib', 'proc-macro'];

interface Found {
  readonly name: string;
  readonly path: string;
}

/** Finds a package's targets: those that its manifest declares, and those that the layout of its files implies. */
export class TargetFinder {
  constructor(
    private readonly host: Host,
    private readonly file: TomlTable,
    private readonly section: TomlTable,
    private readonly pkg: { readonly name: string; readonly dir: string; readonly edition: string },
  ) {}

  library(): CrateTarget | undefined {
    const table = this.file.table('lib');
    const declared = this.file.has('lib');
    if (!declared && this.section.boolean('autolib') === false) return undefined;
    const name = table.string('name') ?? this.pkg.name.replaceAll('-', '_');
    const legacy = declared && this.pkg.edition === '2015' ? [`src/${name}.rs`] : [];
    const path = this.declaredPath(table) ?? this.firstFile(['src/lib.rs', ...legacy]);
    if (path !== undefined) return this.target('lib', { name, path }, table);
    if (!declared) return undefined;
    throw table.error(undefined, `the library '${name}' has no source`, "create src/lib.rs, or set 'path'");
  }

  buildScript(): CrateTarget | undefined {
    const value = this.section.get('build');
    if (value === false) return undefined;
    const written = value === true ? 'build.rs' : this.section.string('build');
    const path = written === undefined ? this.firstFile(['build.rs']) : resolveIn(this.pkg.dir, written);
    if (path === undefined) return undefined;
    return this.target('build-script', { name: `build-script-${basename(path, '.rs')}`, path }, EMPTY_TABLE);
  }

  programs(only?: CrateTarget['kind']): CrateTarget[] {
    return PROGRAM_KINDS.filter(({ kind }) => kind === (only ?? kind)).flatMap(({ kind, folder, switchKey }) => {
      const main = kind === 'bin' ? this.firstFile(['src/main.rs']) : undefined;
      const inferred = [...(main === undefined ? [] : [{ name: this.pkg.name, path: main }]), ...this.inFolder(folder)];
      const declared = this.file.tables(kind).map((table) => {
        const name = table.requiredString('name');
        const path =
          this.declaredPath(table) ??
          inferred.find((found) => found.name === name)?.path ??
          this.legacyPath(kind, name);
        if (path !== undefined) return this.target(kind, { name, path }, table);
        throw table.error('name', `the ${kind} '${name}' has no source`, `create ${folder}/${name}.rs, or set 'path'`);
      });
      const discovers = this.section.boolean(switchKey) ?? (this.pkg.edition !== '2015' || !this.file.has(kind));
      const others = (discovers ? inferred : [])
        .filter((found) => !declared.some(({ name, path }) => name === found.name || path === found.path))
        .map((found) => this.target(kind, found, EMPTY_TABLE));
      const targets = [...declared, ...others];
      const twice = targets.find(({ name }, index) => targets.findIndex((other) => other.name === name) !== index);
      if (twice) throw this.file.error(kind, `two ${kind} targets are named '${twice.name}'`, 'rename or remove one');
      return targets;
    });
  }

  private declaredPath(table: TomlTable): string | undefined {
    const path = table.string('path');
    return path === undefined ? undefined : resolveIn(this.pkg.dir, path);
  }

  private legacyPath(kind: CrateTarget['kind'], name: string): string | undefined {
    if (this.pkg.edition !== '2015') return undefined;
    if (kind === 'bench' && name === 'bench') return this.firstFile(['src/bench.rs']);
    if (kind !== 'bin') return undefined;
    return this.firstFile([...(this.library() ? [] : [`src/${name}.rs`]), 'src/main.rs', 'src/bin/main.rs']);
  }

  private firstFile(paths: readonly string[]): string | undefined {
    return paths.map((path) => resolveIn(this.pkg.dir, path)).find((path) => this.host.status(path)?.kind === 'file');
  }

  private inFolder(folder: string): Found[] {
    return this.host.list(resolveIn(this.pkg.dir, folder)).flatMap((entry) => {
      const path = entry.startsWith('.')
        ? undefined
        : this.firstFile([join(folder, entry.endsWith('.rs') ? entry : `${entry}/main.rs`)]);
      return path === undefined ? [] : [{ name: basename(entry, '.rs'), path }];
    });
  }

  private target(kind: CrateTarget['kind'], { name, path }: Found, table: TomlTable): CrateTarget {
    if (!/^[^/\\\s]+$/.test(name)) throw table.error('name', `'${name}' is not a valid name for a target`);
    const typesKey = table.spelling('crate-type');
    const isMacro = kind === 'lib' && table.boolean(table.spelling('proc-macro'));
    const crateTypes = isMacro ? ['proc-macro'] : (table.strings(typesKey) ?? [kind === 'lib' ? 'lib' : 'bin']);
    const unknown = crateTypes.find((type) => !CRATE_TYPES.includes(type));
    if (unknown !== undefined) throw table.mustBe(typesKey, `some of ${CRATE_TYPES.join(', ')}, not '${unknown}'`);
    const isMain = kind === 'lib' || kind === 'bin';
    const hasDoctests = kind === 'lib' && crateTypes.some((type) => DOCTESTED_TYPES.includes(type));
    return {
      kind,
      name,
      crateName: name.replaceAll('-', '_'),
      path,
      crateTypes,
      edition: table.choice('edition', EDITIONS) ?? this.pkg.edition,
      requiredFeatures: kind === 'lib' ? [] : (table.strings('required-features') ?? []),
      test: table.boolean('test') ?? (isMain || kind === 'test'),
      doctest: hasDoctests && (table.boolean('doctest') ?? true),
      bench: table.boolean('bench') ?? (isMain || kind === 'bench'),
      doc: table.boolean('doc') ?? isMain,
      harness: table.boolean('harness') ?? true,
    };
  }
}
