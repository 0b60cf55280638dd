import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  buildScriptEnvironment,
  openWorkspace,
  parseCfgOutput,
  readManifest,
  targetEnvironment,
  type ResolveRequest,
  type WorkspaceOptions,
} from '../../src/cargo/index.js';
import { NodeHost } from '../../src/host/node-host.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { cargoPlan, crate, errorOf, kaonPlan, nativePlatforms, platformOf } from './oracle.js';

const LINUX = { triple: 'x86_64-unknown-linux-gnu', cfg: parseCfgOutput('unix') };

function resolve(box: Sandbox, request: Partial<ResolveRequest> = {}, options: WorkspaceOptions = {}) {
  const workspace = openWorkspace(new NodeHost(), box.sourceDir, options);
  return workspace.resolve({ platforms: { host: LINUX, build: LINUX }, ...request });
}

function denseWorkspace(resolver: string) {
  const features = ['normal', 'build', 'macro', 'dev', 'windows', 'weak', 'never', 'base', 'std'];
  const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [`app/${path}`, '']));
  return {
    'Cargo.toml': `
      [workspace]
      resolver = "${resolver}"
      members = ["app", "crates/[!x]*"]
      default-members = ["app", "crates/m?cro"]
      exclude = ["crates/outside", "far"]
      package = { version = "2.0.0", edition = "2018" }
      dependencies.shared = { path = "crates/shared", default-features = false, features = ["base"] }
      [patch.crates-io]
      patched = { path = "far/patched" }
      [profile.release]
      codegen-units = 4
      overflow-checks = true
      package."*".opt-level = "s"
      package.shared.opt-level = 1
      [profile.small]
      inherits = "release"
      build-override.opt-level = 2`,
    'app/Cargo.toml': `
      example = [{ name = "plugin", crate-type = ["cdylib"] }]
      bin = [{ name = "extra", required-features = ["more"] }, { name = "moved", path = "src/bin/old.rs" }]
      [package]
      name = "my-app"
      version.workspace = true
      edition.workspace = true
      autobenches = false
      [features]
      default = ["late?/weak", "unused?/never"]
      more = ["dep:late", "implicit/weak"]
      [dependencies]
      shared = { workspace = true, features = ["normal"] }
      the-macro = { path = "../crates/macro" }
      patched = "1"
      late = { package = "twice", path = "../far/one", optional = true }
      implicit = { package = "twice", path = "../far/two", optional = true }
      unused = { path = "../crates/outside", package = "outside", optional = true }
      [build-dependencies]
      shared = { workspace = true, default-features = true, features = ["build"] }
      [dev-dependencies]
      shared = { workspace = true, features = ["dev"] }
      helper = { path = "../crates/helper" }
      [target.'cfg(windows)'.dependencies]
      shared = { workspace = true, features = ["windows"] }`,
    ...empty('build.rs', 'src/lib.rs', 'src/main.rs', 'src/bin/extra.rs', 'src/bin/old.rs', 'src/bin/dir/main.rs'),
    ...empty('src/bin/.hidden.rs', 'examples/plugin.rs', 'tests/a-b.rs', 'tests/common/mod.rs', 'benches/off.rs'),
    ...crate(
      'crates/shared',
      'shared',
      `[lib]\nname = "other"\n[features]\ndefault = ["std"]\n${features.map((name) => `${name} = []`).join('\n')}`,
    ),
    ...crate(
      'crates/macro',
      'the-macro',
      '[lib]\nproc-macro = true\n[dependencies]\nshared = { workspace = true, features = ["macro"] }',
    ),
    ...crate('crates/helper', 'helper', '[dependencies]\nmy-app.path = "../../app"'),
    ...crate('crates/outside', 'outside', '[features]\nnever = []'),
    ...crate('far/patched', 'patched', '', '1.4.0'),
    ...crate('far/one', 'twice', '[features]\nweak = []'),
    ...crate('far/two', 'twice', '[features]\nweak = []', '2.0.0'),
    'crates/notes.txt': '',
    'crates/x/Cargo.toml': 'not a manifest',
  };
}

test.for(['1', '2', '3'])('resolver %s plans what Cargo plans', { timeout: 60_000 }, (resolver, context) => {
  needsTools(context, 'cargo', 'rustc');
  const box = new Sandbox(denseWorkspace(resolver));
  box.must(['cargo', 'generate-lockfile', '--offline'], { cwd: 'src' });
  const questions = [
    {},
    { dev: true, features: ['more'] },
    {
      triple: 'x86_64-pc-windows-gnu',
      profile: 'small',
      features: ['my-app/more', 'shared/never'],
      defaultFeatures: false,
    },
  ];
  for (const question of questions)
    expect(kaonPlan(box.sourceDir, question)).toEqual(cargoPlan(box.sourceDir, question));
  const member = join(box.sourceDir, 'crates/helper');
  expect(kaonPlan(member)).toEqual(cargoPlan(member));
});

test('variables and lints are those that Cargo gives', { timeout: 60_000 }, (context) => {
  needsTools(context, 'cargo', 'rustc');
  const box = new Sandbox({
    'Cargo.toml': `
      [workspace]
      members = ["a"]
      package = { readme = "docs/README.md", license-file = "COPYING", authors = ["A", "B <b@example.com>"] }
      lints.rust = { unused = { level = "deny", priority = -1 }, dead_code = "allow", unsafe_code = "forbid", unexpected_cfgs = { level = "warn", check-cfg = ["cfg(x)"] } }
      lints.clippy = { all = "warn" }`,
    ...crate(
      'a',
      'a-b',
      `links = "z"\nreadme.workspace = true\nlicense-file.workspace = true\nauthors.workspace = true\ndescription = "Two words"
      rust-version = "1.70"\n[lints]\nworkspace = true\n[features]\ndefault = ["x-y"]\nx-y = []`,
      '1.2.3-rc.1+build',
    ),
    'a/build.rs': 'fn main() { for (k, v) in std::env::vars() { println!("{k}={v}"); } }',
  });
  const { stdout, stderr } = box.run(['cargo', 'check', '-vv', '--offline'], { cwd: 'src' });
  const notOurs = /^CARGO_(HOME|MAKEFLAGS|ENCODED_RUSTFLAGS|NET_|TERM_|HTTP_|REGISTR)/;
  const given = [...stdout.matchAll(/^\[a-b .*?\] (CARGO_\w+)=(.*)$/gm)].filter(([, name]) => !notOurs.test(name!));
  const unit = resolve(box, { platforms: nativePlatforms() }).roots[0]!;
  expect(buildScriptEnvironment(unit, platformOf().cfg, true)).toEqual(
    Object.fromEntries(given.map((match) => match.slice(1))),
  );

  const command = /^.*--crate-name a_b .*$/m.exec(stderr)![0].replaceAll("'", '');
  expect(command).toContain(unit.package.lintArguments.join(' '));
  expect(unit.package.lintArguments).toHaveLength(7);
  const variables = Object.entries(targetEnvironment(unit.package, unit.package.library!, true));
  expect(variables.map(([name]) => name).sort()).toEqual(
    command
      .match(/\bCARGO_\w+(?==)/g)!
      .filter((name) => name !== 'CARGO_SBOM_PATH')
      .sort(),
  );
  for (const [name, value] of variables) expect(command).toContain(`${name}=${value} `);
});

test.for([
  ['', 'debuginfo'],
  ['[profile.release]\nstrip = false', 'none'],
  ['[profile.release]\ndebug = 1', undefined],
  ['[profile.release.package."*"]\ndebug = true', undefined],
])('a release with %j strips %s', ([rest, strip]) => {
  const box = new Sandbox(crate('.', 'top', rest));
  expect(openWorkspace(new NodeHost(), box.sourceDir).profile('release', resolve(box).roots[0]!).strip).toBe(strip);
});

test('the nearest configuration file wins, and flags add up', () => {
  const box = new Sandbox({
    ...crate('.', 'top'),
    '../.cargo/config.toml':
      '[env]\nA = "far"\nB = { value = "x/", relative = true }\n[target."cfg(unix)"]\nrustflags = "-C a"',
    '.cargo/config.toml': `[env]\nA = "near"\nSET = "no"\n[build]\nrustflags = ["-Cc"]\n[target."cfg(unix)"]\nrustflags = ["-Cb"]`,
  });
  const workspace = openWorkspace(new NodeHost({ SET: 'yes', HOME: box.root }), box.sourceDir);
  expect(workspace.environment).toEqual({ A: 'near', B: join(box.root, 'x/'), SET: 'yes' });
  expect(workspace.rustFlags(LINUX)).toEqual(['-C', 'a', '-Cb']);
  expect(workspace.rustFlags({ ...LINUX, cfg: new Map() })).toEqual(['-Cc']);
});

test('in the 2015 edition, a declared target turns discovery off', () => {
  const box = new Sandbox({
    'Cargo.toml': '[project]\nname = "old"\n[[bin]]\nname = "tool"',
    'src/tool.rs': '',
    'src/bin/other.rs': '',
  });
  expect(readManifest(new NodeHost(), box.sourceDir).programs()).toMatchObject([
    { path: join(box.sourceDir, 'src/tool.rs') },
  ]);
});

test('without a lock file, the caller supplies crates, and is asked only for those that are built', () => {
  const box = new Sandbox({
    ...crate(
      '.',
      'top',
      '[dependencies]\na = "0.4"\nb = { version = "1", optional = true }\n[build-dependencies]\nc = "1"',
    ),
    ...crate('wraps/a/inner', 'a', '', '0.4.2'),
  });
  const asked: unknown[] = [];
  const supply = (request: unknown) => (asked.push(request), join(box.sourceDir, 'wraps/a'));
  expect(resolve(box, {}, { supply }).units.map((unit) => unit.package.origin)).toEqual(['supplied', 'path']);
  expect(asked).toEqual([{ name: 'a', api: '0.4' }]);
});

test('a unit keeps its hash unless its features or those below it change', () => {
  const box = new Sandbox({
    ...crate(
      '.',
      'top',
      '[dependencies]\na.path = "a"\nb.path = "b"\n[dev-dependencies]\na = { path = "a", features = ["x"] }',
    ),
    ...crate('a', 'a', '[features]\nx = []'),
    ...crate('b', 'b'),
  });
  const plain = new Set(resolve(box).units.map(({ hash }) => hash));
  const shared = resolve(box, { dev: true }).units.filter(({ hash }) => plain.has(hash));
  expect(shared.map((unit) => unit.package.name)).toEqual(['b']);
});

test.for([
  ['name = "again"', 'Cargo.toml:5:0: ERROR: invalid TOML: this key or table is already defined'],
  ['<<<<<<< HEAD', 'Cargo.toml:5:0: ERROR: invalid TOML: the file has an unresolved merge conflict'],
  ['license =\u00a0"MIT"', 'Cargo.toml:5:9: ERROR: invalid TOML: this is a no-break'],
  ['links = "z"', "Cargo.toml:5:0: ERROR: the package links to 'z', but has no build script"],
  ['authors = "me"', "Cargo.toml:5:0: ERROR: 'package.authors' must be an array of strings"],
  ['license.workspace = true', "Cargo.toml:5:0: ERROR: 'license' is inherited, but the package is in no workspace"],
  ['[dependencies]\n  x = "1..2"', "Cargo.toml:6:2: ERROR: '1..2' is not a version requirement"],
  [
    '[dependencies.x]\nversion = "1"\noptional = 1',
    "Cargo.toml:7:0: ERROR: 'dependencies.x.optional' must be true or false",
  ],
  ['[dependencies]\nx = {}', "Cargo.toml:6:0: ERROR: the dependency 'x' has no 'version', 'path' or 'git'"],
  ['[dependencies]\nx.path = "x"', 'Cargo.toml:6:0: ERROR: there is no Cargo.toml in ./x'],
  ['[dependencies]\nx = "1"', "no Cargo.lock to pin it\n      = run 'cargo generate-lockfile' in ."],
  [
    '[dependencies]\na = { path = "a", version = "2" }',
    'Cargo.toml:6:0: ERROR: the dependency is on a 2, but ./a holds a 1.0.0',
  ],
  [
    '[dependencies]\na = { path = "a", features = ["fsat"] }',
    "Cargo.toml:6:0: ERROR: a 1.0.0 has no feature 'fsat'\n      = did you mean 'fast'?",
  ],
  [
    '[dependencies]\na = { path = "a", features = ["loop"] }',
    'a/Cargo.toml:9:0: ERROR: dependency cycle: top -> a -> top\n      = remove one',
  ],
  ['[features]\nx = ["y"]', "Cargo.toml:6:0: ERROR: the feature 'x' includes 'y', but 'y' is not a feature"],
  [
    '[target."cfg(all(a b))".dependencies]',
    "Cargo.toml:5:1: ERROR: 'cfg(all(a b))' is not valid: expected ')', but found 'b'",
  ],
  ['[workspace]\nmembers = ["gone"]', "Cargo.toml:6:0: ERROR: the member 'gone' has no Cargo.toml"],
  ['[lints.rust]\nunused = "loud"', 'Cargo.toml:6:0: ERROR: \'lints.rust.unused\' must be one of "forbid"'],
])('a manifest with %j is refused', ([rest, message]) => {
  const box = new Sandbox({
    ...crate('.', 'top', rest),
    ...crate(
      'a',
      'a',
      '[features]\nfast = []\nloop = ["dep:top"]\n[dependencies]\ntop = { path = "..", optional = true }',
    ),
  });
  expect(errorOf(box, () => resolve(box))).toContain(message);
});

test('an unknown feature names those that there are', () => {
  const box = new Sandbox(crate('.', 'top', '[features]\none = []\ntwo = []'));
  expect(errorOf(box, () => resolve(box, { features: ['seven'] }))).toBe(
    "ERROR: unknown feature 'seven' for top\n      = choose from one, two",
  );
});
