import { createHash } from 'node:crypto';
import { join } from 'node:path';
import fs from 'fs-extra';
import { beforeEach, expect, test, vi } from 'vitest';
import {
  FileMemo,
  openCrates,
  openWorkspace,
  readAhead,
  readLockFile,
  type CrateSpec,
  type WorkspaceOptions,
} from '../../src/cargo/index.js';
import { NodeHost } from '../../src/host/node-host.js';
import { commitAll } from '../support/git.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { crate, errorOf, nativePlatforms, registryConfig } from './oracle.js';

beforeEach((context) => needsTools(context, 'cargo', 'rustc', 'git', 'tar'));

/** A project with a Cargo home of its own, a registry of three crates in a git repository, and a crate in another. */
class Fixture extends Sandbox {
  readonly home = join(this.root, 'home');
  readonly repository = `file://${this.root}/repository`;

  constructor() {
    super({
      ...crate('../repository/nested/from-git', 'from-git', '[dependencies]\nsibling.path = "../sibling"'),
      ...crate('../repository/nested/sibling', 'sibling'),
      '../index/config.json': '',
    });
    const entries = [
      ['leaf', '1.0.0'],
      ['leaf', '2.0.0'],
      ['more', '1.0.0'],
    ].map(([name, vers]) => {
      const folder = `${name}-${vers}`;
      this.write(crate(`../files/${folder}`, name!, '[features]\nx = []', vers));
      this.must(['tar', 'czf', `${folder}.crate`, folder], { cwd: 'files' });
      const cksum = createHash('sha256')
        .update(fs.readFileSync(join(this.root, `files/${folder}.crate`)))
        .digest('hex');
      return JSON.stringify({ name, vers, deps: [], features: { x: [] }, cksum });
    });
    this.write({
      '../index/config.json': JSON.stringify({ dl: `file://${this.root}/files/{crate}-{version}.crate` }),
      '../index/le/af/leaf': entries.slice(0, 2).join('\n'),
      '../index/mo/re/more': entries[2]!,
      '.cargo/config.toml': registryConfig(`registry = "file://${this.root}/index"`),
    });
    for (const folder of ['index', 'repository']) commitAll(this, folder);
  }

  depend(lines: string) {
    this.write(crate('.', 'top', `[dependencies]\n${lines}`));
    return this;
  }

  cargo(...args: string[]) {
    return this.must(['cargo', ...args], { cwd: 'src', env: { CARGO_HOME: this.home } });
  }

  lock() {
    this.cargo('generate-lockfile');
    return this;
  }

  host(env = {}) {
    return new NodeHost({ ...process.env, CARGO_HOME: this.home, ...env });
  }

  crates(options: WorkspaceOptions = {}, env = {}) {
    const { units } = openWorkspace(this.host(env), this.sourceDir, options).resolve({ platforms: nativePlatforms() });
    return units.map(({ package: { name, version, origin } }) => `${name} ${version} ${origin}`).sort();
  }
}

const ALL_KINDS = (box: Fixture) =>
  `leaf = "1"\nnewer = { package = "leaf", version = "2" }\nfrom-git.git = "${box.repository}"`;

test('Cargo fetches what is missing, once, and only if it may', () => {
  const box = new Fixture();
  box.depend(ALL_KINDS(box)).lock();
  fs.removeSync(box.home);
  expect(errorOf(box, () => box.crates({ download: false }))).toBe(
    "Cargo.toml:6:0: ERROR: the crate leaf 1.0.0 is not downloaded, and downloads are turned off\n      = with a network, run 'cargo fetch --locked' in ., or 'kaon vendor'",
  );
  expect(errorOf(box, () => box.crates({}, { CARGO_NET_OFFLINE: 'true' }))).toContain('Cargo is set to work offline');
  expect(errorOf(box, () => box.crates({}, { CARGO: 'no-such-cargo' }))).toContain('Cargo was not found');
  const expected = [
    'from-git 1.0.0 git',
    'leaf 1.0.0 registry',
    'leaf 2.0.0 registry',
    'sibling 1.0.0 git',
    'top 1.0.0 path',
  ];
  expect(box.crates()).toEqual(expected);
  expect(box.crates({ cargo: () => expect.unreachable() })).toEqual(expected);
  fs.removeSync(join(box.home, 'registry/src'));
  expect(box.crates({ download: false })).toEqual(expected);

  box.write({ 'Cargo.lock': box.read('src/Cargo.lock').replace(/checksum = "..../, 'checksum = "0000') });
  expect(errorOf(box, () => box.crates())).toMatch(
    /checksum mismatch in leaf 1.0.0: .*leaf-1.0.0.crate\n.*expected 0000/,
  );
});

test('what is read ahead is not read again, unless it has changed', () => {
  const box = new Fixture().depend('leaf = "1"').lock();
  const host = box.host();
  const memo = new FileMemo(host);
  const [reads, hashes] = [vi.spyOn(host, 'readFile'), vi.spyOn(host, 'sha256')];
  const readAll = () => Array.from(readAhead(host, box.sourceDir, memo));
  readAll();
  expect(fs.existsSync(join(box.home, 'registry/src'))).toBe(false);

  box.cargo('fetch');
  readAll();
  const archive = hashes.mock.calls[0]![0];
  vi.clearAllMocks();
  const resolve = () => openWorkspace(host, box.sourceDir, { memo }).resolve({ platforms: nativePlatforms() });
  expect(resolve().units.map((unit) => unit.package.name)).toEqual(['leaf', 'top']);
  expect(reads.mock.calls.filter(([path]) => /(src|leaf-1.0.0)\/Cargo\./.test(path))).toEqual([]);
  expect(hashes).not.toHaveBeenCalled();

  fs.appendFileSync(archive, 'x');
  expect(errorOf(box, resolve)).toContain('checksum mismatch in leaf 1.0.0');
  readAll();
  expect(errorOf(box, resolve)).toContain('checksum mismatch in leaf 1.0.0');
  box.write({ 'Cargo.lock': '[[' });
  readAll();
  expect(errorOf(box, resolve)).toMatch(/^Cargo.lock:1:.*invalid TOML/);
});

test('a vendor folder needs neither Cargo nor its home, and is checked', () => {
  const box = new Fixture();
  box.depend(ALL_KINDS(box)).lock();
  box.write({ '.cargo/config.toml': box.cargo('vendor', '--respect-source-config') });
  fs.removeSync(box.home);
  const crates = () => box.crates({ cargo: () => expect.unreachable() });
  expect(crates().filter((line) => line.endsWith('vendored'))).toHaveLength(4);
  expect(fs.existsSync(box.home)).toBe(false);

  box.write({ 'meson.build': "project('top', 'rust')\nimport('rust').workspace().package().library()" });
  const env = { CARGO_HOME: box.home };
  box.setup([], { env });
  box.write({ 'vendor/sibling/src/lib.rs': ' ' });
  expect(box.kaon(['compile', '-C', 'build'], { env }).output).toContain('checksum mismatch in sibling');
  expect(errorOf(box, crates)).toContain('checksum mismatch in sibling 1.0.0: ./vendor/sibling/src/lib.rs');
  box.write({ 'vendor/leaf/.cargo-checksum.json': '{"files": {}, "package": "0"}' });
  expect(errorOf(box, crates)).toContain('checksum mismatch in leaf 2.0.0');
  box.write({ 'vendor/leaf/.cargo-checksum.json': '{' });
  expect(errorOf(box, crates)).toContain(
    'vendor/leaf/.cargo-checksum.json:1:0: ERROR: the list of checksums is missing',
  );
  fs.removeSync(join(box.sourceDir, 'vendor/leaf'));
  expect(errorOf(box, crates)).toContain("leaf 2.0.0 is not in ./vendor\n      = run 'kaon vendor'");
});

test('a lock file is stale when Cargo says so', () => {
  const box = new Fixture();
  box.write(crate('mine', 'leaf', '', '1.1.0'));
  const git = `from-git = { git = "${box.repository}" }`;
  box.depend(`leaf = "1"\n${git}`).lock();
  box.must(['git', 'tag', 'v1'], { cwd: 'repository' });
  const edits = {
    [`leaf = "2"\n${git}`]: 'it has no leaf 2 for top',
    [`leaf = "1"\nmore = { version = "1", optional = true }\n${git}`]: 'it has no more 1 for top',
    ['leaf = "1"']: 'top no longer depends on from-git 1.0.0',
    [`leaf = "1"\n${git.replace(' }', ', tag = "v1" }')}`]: 'it has from-git from another source for top',
    [`leaf.path = "mine"\n${git}`]: 'it has leaf from another source for top',
    [`leaf = "1"\n${git}\n[patch.crates-io]\nleaf.path = "mine"`]: 'it does not have the patch of leaf',
  };
  for (const [lines, reason] of Object.entries(edits)) {
    box.depend(lines);
    expect(errorOf(box, () => box.crates())).toContain(
      `./Cargo.lock is out of date: ${reason}\n      = run 'cargo fetch' in . to update it`,
    );
    expect(() => box.cargo('fetch', '--locked')).toThrow('--locked');
  }
  box.cargo('update', 'leaf');
  expect(box.crates()).toContain('leaf 1.1.0 path');
  box.write(crate('mine', 'leaf', '', '1.2.0'));
  expect(errorOf(box, () => box.crates())).toContain('is out of date');

  box.depend('leaf = "1"\n[replace]\n"leaf:1.0.0".path = "mine"').write(crate('mine', 'leaf'));
  expect(box.lock().crates()).toContain('leaf 1.0.0 path');
});

test('a supplied folder comes before the registry', () => {
  const box = new Fixture().depend('leaf = "1"').lock();
  box.write(crate('subprojects/leaf-1-rs', 'leaf'));
  const crates = box.crates({ supply: ({ name, api }) => join(box.sourceDir, `subprojects/${name}-${api}-rs`) });
  expect(crates).toContain('leaf 1.0.0 supplied');
  expect(fs.existsSync(join(box.home, 'registry/src'))).toBe(false);
});

test('specs are pinned once, and again only when asked', () => {
  const box = new Fixture();
  const [lockPath, scratchDir] = [join(box.sourceDir, 'crates.lock'), join(box.buildDir, 'crates')];
  const edges = (specs: Record<string, CrateSpec>, env = {}) =>
    openCrates(box.host(env), { specs: new Map(Object.entries(specs)), lockPath, scratchDir })
      .resolve({ platforms: nativePlatforms() })
      .roots[0]!.dependencies.map(({ externName, unit }) =>
        [externName, unit.package.version, ...unit.features].join(' '),
      );
  expect(errorOf(box, () => edges({ nothing: { version: '1' } }))).toMatch(
    /cannot pin the crates\n.*no matching package/,
  );
  expect(fs.existsSync(lockPath)).toBe(false);
  expect(edges({ leaf: { version: '1', features: ['x'] } })).toEqual(['leaf 1.0.0 x']);
  fs.removeSync(box.buildDir);
  expect(edges({ leaf: { version: '>=1' } }, { CARGO: 'no-such-cargo' })).toEqual(['leaf 1.0.0']);

  const wider = { leaf: { version: '>=1' }, 'my-name': { package: 'more', version: '1' } };
  expect(errorOf(box, () => edges(wider))).toMatch(/^ERROR: .\/crates.lock is out of date: .*\n.*KAON_REPIN=1/);
  expect(edges(wider, { KAON_REPIN: '1' })).toEqual(['leaf 1.0.0', 'my_name 1.0.0']);
  expect(errorOf(box, () => edges({ ...wider, leaf: { version: '1', features: ['y'] } }))).toMatch(
    /^ERROR: leaf 1.0.0 has no feature 'y'/,
  );
});

test('the first format of lock files keeps checksums apart, and a future one is refused', () => {
  const source = 'registry+https://example.com/index';
  const box = new Sandbox({
    'Cargo.lock': `[root]\nname = "top"\nversion = "1.0.0"\ndependencies = ["a 1.0.0 (${source})"]
      [[package]]\nname = "a"\nversion = "1.0.0"
      [[package]]\nname = "a"\nversion = "1.0.0"\nsource = "${source}"
      [metadata]\n"checksum a 1.0.0 (${source})" = "abc"`,
  });
  const read = () => readLockFile(new NodeHost(), join(box.sourceDir, 'Cargo.lock'));
  expect(read()!.packages[0]!.dependencies).toMatchObject([{ source, checksum: 'abc' }]);
  box.write({ 'Cargo.lock': 'version = 5' });
  expect(errorOf(box, read)).toContain('Cargo.lock:1:0: ERROR: lock file format 5 is not supported');
});
