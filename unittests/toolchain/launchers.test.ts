import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, onTestFinished, test, vi, type TestContext } from 'vitest';
import { NodeHost } from '../../src/host/node-host.js';
import { findOnPath } from '../../src/host/search-path.js';
import { CLI, REPOSITORY, Sandbox } from '../support/sandbox.js';
import { needs, needsTools } from '../support/tools.js';

type Variables = Record<string, string | undefined>;

const LOOPBACK = '127.0.0.1';
const PATH = process.env['PATH'];
const pathOf = (program: string) => findOnPath(new NodeHost(), program);

function project() {
  return new Sandbox({
    'meson.build': `project('p', 'c')
cc = meson.get_compiler('c')
assert(cc.compiles('int x;') and cc.has_function('puts') and cc.has_argument('-Wall') and cc.sizeof('char') == 1)
executable('e', 'main.c', 'part.c')`,
    'main.c': 'int part(void); int main(void) { return part(); }',
    'part.c': 'int part(void) { return 0; }',
  });
}

async function freePort() {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Runs a server until the test ends, and waits until it takes connections. */
async function serve(argv: string[], port: number, env: Variables = {}) {
  const server = spawn(argv[0]!, argv.slice(1), { env: { ...process.env, ...env }, stdio: 'ignore' });
  const ended = once(server, 'exit');
  onTestFinished(async () => void (server.kill() && (await ended)));
  await vi.waitFor(async () => {
    const socket = connect(port, LOOPBACK);
    await once(socket, 'connect');
    socket.destroy();
  }, 30_000);
}

/** Gives the variables that send compiles to a new `distccd`, and a reader of the sources that its log names. */
async function startDistccd(box: Sandbox) {
  const [port, log] = [await freePort(), join(box.root, 'distccd.log')];
  // Started by root, it becomes another user.
  fs.chmodSync(box.root, 0o755);
  fs.writeFileSync(log, '');
  fs.chmodSync(log, 0o666);
  const network = ['--listen', LOOPBACK, '--allow', LOOPBACK, '--port', String(port)];
  const logging = ['--log-file', log, '--log-level', 'info'];
  await serve(['distccd', '--daemon', '--no-detach', '--jobs', '2', ...network, ...logging], port);
  return {
    env: { DISTCC_HOSTS: `${LOOPBACK}:${port}`, DISTCC_FALLBACK: '0', DISTCC_DIR: box.root },
    compiled: () => [...box.read(log).matchAll(/ COMPILE_\w+ .* (\S+)$/gm)].map(([, source]) => source).sort(),
  };
}

function build(box: Sandbox, env: Variables, args: string[] = []) {
  fs.removeSync(box.buildDir);
  box.setup(args, { env: { ...env, XDG_CACHE_HOME: fs.mkdtempSync(join(box.root, 'cache-')) } });
  box.must([process.execPath, CLI, 'compile', '-C', 'build'], { env });
  box.must([join(box.buildDir, 'e')]);
}

function masquerade(box: Sandbox, launcher: string) {
  fs.ensureSymlinkSync(pathOf(launcher)!, join(box.root, `${launcher}-links/cc`));
  return join(box.root, `${launcher}-links`);
}

const WAYS_TO_DISTCC: Record<string, (box: Sandbox) => { env?: Variables; args?: string[] }> = {
  "CC='distcc gcc'": () => ({ env: { CC: 'distcc gcc' } }),
  'CC=distcc': () => ({ env: { CC: 'distcc' } }),
  "CC='ccache distcc gcc'": () => ({ env: { CC: 'ccache distcc gcc' } }),
  CCACHE_PREFIX: () => ({ env: { CC: 'ccache gcc', CCACHE_PREFIX: 'distcc' } }),
  'a masquerade folder': (box) => ({ env: { PATH: `${masquerade(box, 'distcc')}:${PATH}` } }),
  "ccache's masquerade folder": (box) => ({
    env: { CC: 'cc', PATH: `${masquerade(box, 'ccache')}:${PATH}`, CCACHE_PREFIX: 'distcc' },
  }),
  'two masquerade folders': (box) => ({
    env: { PATH: `${masquerade(box, 'ccache')}:${masquerade(box, 'distcc')}:${PATH}` },
  }),
  'a machine file': (box) => {
    box.write({ 'farm.ini': "[binaries]\nc = ['distcc', 'gcc']" });
    return { args: ['--native-file', join(box.sourceDir, 'farm.ini')] };
  },
};

test.for(Object.keys(WAYS_TO_DISTCC))('with %s, compiles go to distccd and checks do not', async (way, context) => {
  needsTools(context, 'gcc', 'ccache', 'distcc', 'distccd');
  const box = project();
  const farm = await startDistccd(box);
  const { env, args } = WAYS_TO_DISTCC[way]!(box);
  build(
    box,
    { CC: undefined, CCACHE_DIR: join(box.root, 'ccache'), CCACHE_DISABLE: undefined, ...farm.env, ...env },
    args,
  );
  await vi.waitFor(() => expect(farm.compiled()).toEqual(['../src/main.c', '../src/part.c']), 10_000);
});

test('ccache answers a second build, and sees no check', (context) => {
  needsTools(context, 'ccache');
  const box = project();
  const env = { CC: 'ccache cc', CCACHE_DIR: join(box.root, 'ccache'), CCACHE_DISABLE: undefined };
  build(box, env);
  build(box, env);
  const counts = box.must(['ccache', '--print-stats'], { env });
  expect(counts).toMatch(/^cache_miss\t2$/m);
  expect(counts).toMatch(/^direct_cache_hit\t2$/m);
  expect(counts).not.toMatch(/^called_for_\w+\t[^0]/m);
});

test('a compiler that is only a link to a launcher is an error', (context) => {
  needsTools(context, 'ccache');
  const box = project();
  fs.ensureSymlinkSync(pathOf('ccache')!, join(box.root, 'links/absent-cc'));
  const { stdout } = box.kaon(['setup', 'build', 'src'], { env: { CC: join(box.root, 'links/absent-cc') } });
  expect(stdout).toMatch(/absent-cc' was not found[^]*a link to a launcher/);
});

/** CI keeps sccache off `PATH`, where every other test would take it for its launcher. */
async function startSccache(context: TestContext, box: Sandbox) {
  const program = pathOf('sccache') ?? pathOf(join(REPOSITORY, '.cache/sccache/usr/bin/sccache'));
  needs(context, 'sccache', program !== undefined);
  const port = await freePort();
  box.write({ 'sccache.toml': '' });
  const env = {
    SCCACHE_CONF: join(box.sourceDir, 'sccache.toml'),
    SCCACHE_DIR: join(box.root, 'sccache'),
    SCCACHE_SERVER_PORT: String(port),
  };
  await serve([program!], port, { ...env, SCCACHE_START_SERVER: '1', SCCACHE_NO_DAEMON: '1' });
  const statistics = () => JSON.parse(box.must([program!, '--show-stats', '--stats-format=json'], { env })).stats;
  return { program: program!, env, statistics };
}

test('sccache answers a second build of C, and sees no check', async (context) => {
  const box = project();
  const { program, env, statistics } = await startSccache(context, box);
  for (let round = 0; round < 2; round++) build(box, { ...env, CC: `${program} cc` });
  expect(statistics()).toMatchObject({ compile_requests: 4, cache_hits: { counts: { 'C/C++': 2 } } });
});

test('RUSTC_WRAPPER=sccache keeps the libraries of a workspace, and an edit still counts', async (context) => {
  needsTools(context, 'rustc');
  const manifest = (name: string) => `[package]\nname = "${name}"\nversion = "1.0.0"\nedition = "2021"\n`;
  const box = new Sandbox({
    'meson.build': "project('p', 'rust')\nimport('rust').workspace().package().executables()",
    'Cargo.toml': `${manifest('e')}[dependencies]\npart = { path = "part" }\n[profile.dev]\nincremental = false`,
    'src/main.rs': 'fn main() { print!("{}", part::value::VALUE) }',
    'part/Cargo.toml': manifest('part'),
    'part/build.rs': String.raw`fn main() { println!("cargo:rustc-cfg=k=\"a *\"\ncargo:rerun-if-changed=build.rs") }`,
    'part/src/lib.rs': '#[cfg(k = "a *")] pub mod value;',
    'part/src/value.rs': 'pub const VALUE: u8 = 1;',
  });
  const { program, env, statistics } = await startSccache(context, box);
  for (let round = 0; round < 2; round++) build(box, { ...env, RUSTC_WRAPPER: program });
  expect(statistics()).toMatchObject({ compile_requests: 6, cache_hits: { counts: { Rust: 1 } } });

  const compile = () => box.must([process.execPath, CLI, 'compile', '-C', 'build'], { env });
  expect(compile()).toContain('no work to do');
  box.write({ 'part/src/value.rs': 'pub const VALUE: u8 = 2;' });
  compile();
  expect(box.must([join(box.buildDir, 'e')])).toBe('2');
});
