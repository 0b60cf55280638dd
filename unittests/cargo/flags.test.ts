import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

/** What changes the code that rustc makes. Each has rustc's default for a crate that is not optimized. */
const DEFAULTS = {
  'opt-level': '0',
  debuginfo: '0',
  'embed-bitcode': 'yes',
  'codegen-units': '',
  strip: 'none',
  lto: 'no',
};

function settingsOf(command: string) {
  const given = Object.fromEntries(
    [...command.matchAll(/ -C ?([\w-]+)(?:=(\S+))?/g)].map(([, key, value = 'fat']) => [key, value]),
  );
  const assertions = given['debug-assertions'] ?? (given['opt-level'] ? 'off' : 'on');
  return {
    ...Object.fromEntries(Object.entries(DEFAULTS).map(([key, value]) => [key, given[key] ?? value])),
    assertions,
    overflow: given['overflow-checks'] ?? assertions,
    edition: /--edition=(\d+)/.exec(command)?.[1],
    cfg: command.match(/--cfg \S+/g),
    externs: command.match(/--extern \w+/g)?.sort(),
  };
}

function cratesOf(commands: string) {
  return [...commands.matchAll(/--crate-name (\w+) .*/g)]
    .map(([command, name]) => JSON.stringify([name, settingsOf(command)]))
    .sort();
}

test.for([
  ['debug', 'dev'],
  ['release', 'release'],
] as const)("a %s build has the flags of Cargo's %s profile", ([buildType, profile], context) => {
  needsTools(context, 'cargo', 'rustc');
  const manifest = (name: string, more: string) =>
    `[package]\nname = "${name}"\nversion = "1.0.0"\nedition = "2021"\n${more}`;
  const box = new Sandbox({
    'meson.build': "project('p', 'rust')\nimport('rust').workspace().package().executables()",
    'Cargo.toml': manifest(
      'app',
      `[dependencies]\nboth = { path = "both" }\nderive = { path = "derive" }\n[build-dependencies]\ntool = { path = "tool" }
      [profile.release]\ncodegen-units = 4\noverflow-checks = true\n[profile.dev.package.derive]\nopt-level = 1`,
    ),
    'both/Cargo.toml': manifest('both', '[features]\ndefault = ["x"]\nx = []'),
    'derive/Cargo.toml': manifest('derive', '[lib]\nproc-macro = true\n[dependencies]\nboth = { path = "../both" }'),
    'tool/Cargo.toml': manifest('tool', ''),
    ...Object.fromEntries(['both', 'derive', 'tool'].map((name) => [`${name}/src/lib.rs`, ''])),
    ...Object.fromEntries(['build.rs', 'src/main.rs'].map((name) => [name, 'fn main() {}'])),
  });
  const cargo = box.run(['cargo', 'build', '-v', '--offline', '--profile', profile], { cwd: 'src' });
  box.setup([`--buildtype=${buildType}`]);
  const ours = cratesOf(box.ninja('-t', 'commands'));
  expect(ours.length).toBeGreaterThan(4);
  expect(ours).toEqual(cratesOf(cargo.stderr));
});
