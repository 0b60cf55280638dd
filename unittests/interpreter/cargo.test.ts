import { execaSync } from 'execa';
import fs from 'fs-extra';
import { beforeEach, describe, expect, it } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const PROJECT =
  "project('p', 'rust', meson_version: '>=1.12', default_options: 'rust_std=2021')\nrust = import('rust')\n";
const manifest = (name: string, more = '') =>
  `[package]\nname = "${name}"\nversion = "1.0.0"\nedition = "2021"\n${more}`;
const IDLE = 'no work to do';

beforeEach((context) => needsTools(context, 'rustc', 'cargo'));

/** A program whose script prints what the file `says` holds, and fails if that mentions a panic. */
function scripted(says: string) {
  return new Sandbox({
    'meson.build': `${PROJECT}rust.workspace().package().executables()`,
    'Cargo.toml': manifest('app'),
    'build.rs': `fn main() {
      let text = std::fs::read_to_string("says").unwrap();
      println!("{text}\\ncargo::rustc-env=SEEN={:?}", std::env::var("WATCHED").ok());
      assert!(!text.contains("panic"), "the script gave up");
    }`,
    'src/main.rs': 'fn main() { print!("{}", env!("SEEN")) }',
    says,
  });
}

it('a crate is compiled again when a variable that it reads has changed', () => {
  const box = scripted('cargo::rerun-if-changed=says');
  box.write({
    'src/lib.rs': 'pub const SHA: Option<&str> = option_env!("SHA");',
    'src/main.rs': 'fn main() { print!("{:?} {:?} {}", app::SHA, option_env!("TAG"), env!("SEEN").len()) }',
  });
  const build = (env: Record<string, string>) => {
    box.setup(['--reconfigure'], { env });
    const isIdle = box.must(['ninja', '-C', 'build'], { env }).includes(IDLE);
    return [box.must([`${box.buildDir}/app`]), isIdle];
  };
  expect(build({ SHA: 'a\n\\' })).toEqual(['Some("a\\n\\\\") None 4', false]);
  expect(build({ SHA: 'a\n\\', SEEN: 'hidden by the script' })[1]).toBe(true);
  expect(build({})).toEqual(['None None 4', false]);
  expect(build({ TAG: '' })).toEqual(['None Some("") 4', false]);
});

it('a package behind a symbolic link is watched where its files really are', () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}rust.workspace().package().executables()`,
    'Cargo.toml': manifest('app', '[dependencies]\ndep = { path = "dep" }'),
    'src/main.rs': 'fn main() { print!("{}", dep::TEXT) }',
    '../third/dep/Cargo.toml': manifest('dep'),
    '../third/dep/src/lib.rs': 'pub const TEXT: &str = concat!(include_str!("../../included"), env!("READ"));',
    '../third/dep/build.rs': `fn main() {
      println!("cargo::rerun-if-changed=../read\\ncargo::rustc-env=READ={}", std::fs::read_to_string("../read").unwrap());
    }`,
    ...{ '../third/included': 'a', '../third/read': '1', included: '', read: '' },
  });
  fs.symlinkSync('../third/dep', `${box.sourceDir}/dep`);
  box.setup();
  const printedAfter = (files: Record<string, string>) => {
    box.write(files);
    box.ninja();
    return box.must([`${box.buildDir}/app`]);
  };
  const edits: Record<string, string>[] = [{}, { '../third/included': 'b' }, { '../third/read': '2' }];
  expect(edits.map(printedAfter)).toEqual(['a1', 'b1', 'b2']);
  expect(box.ninja()).toContain(IDLE);
});

it('a relative CARGO_HOME means the same to Cargo and to a setup that the build starts', () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}rust.crates({'near': {'path': 'near'}})`,
    'near/Cargo.toml': manifest('near'),
    'near/src/lib.rs': '',
    '../home/config.toml': '',
  });
  const env = { CARGO_HOME: 'home' };
  box.setup([], { env });
  box.write({ '../home/config.toml': 'broken' });
  expect(box.kaon(['compile', '-C', 'build'], { env }).output).toContain('home/config.toml:1');
  expect(fs.existsSync(`${box.sourceDir}/home`)).toBe(false);
});

describe('build scripts', () => {
  it('get a variable whose name and value no shell could hold', () => {
    const box = scripted('');
    box.write({
      '.cargo/config.toml': '[env]\n"X-B" = "x\\n@INPUT@"',
      'build.rs': 'fn main() { println!("cargo::rustc-env=SEEN={:?}", std::env::var("X-B").unwrap()) }',
    });
    box.setup();
    box.ninja();
    expect(box.must([`${box.buildDir}/app`])).toBe('"x\\n@INPUT@"');
  });

  it('run again for what they watch, and for nothing else', () => {
    const box = scripted('cargo:warning=first');
    box.setup();
    expect(box.ninja()).toContain('warning: app@1.0.0: first');
    expect(box.ninja()).toContain(IDLE);

    box.write({
      says: 'cargo::rerun-if-changed=odd $ #dir\ncargo::rerun-if-env-changed=WATCHED\ncargo::warning=second',
      'odd $ #dir/a': '',
    });
    expect(box.ninja()).toContain('second');
    box.write({ says: `${box.read('src/says')}, edited` });
    expect(box.ninja()).toContain(IDLE);
    box.write({ 'odd $ #dir/new': '' });
    expect(box.ninja()).toContain('second, edited');

    const env = { WATCHED: 'yes' };
    box.setup(['--reconfigure'], { env });
    box.must(['ninja', '-C', 'build'], { env });
    expect(box.must([`${box.buildDir}/app`])).toBe('Some("yes")');
    box.setup(['--reconfigure'], { env });
    expect(box.ninja()).toContain(IDLE);
  });

  it('run again for a new file of their package, and are idle whatever its name', () => {
    const box = scripted('cargo:warning=ran');
    box.write({ 'data/old': '' });
    box.setup();
    box.ninja();
    for (const text of ['new', 'edited']) {
      box.write({ "data/it's R&D?": text });
      expect(box.ninja()).toContain('ran');
      expect(box.ninja()).toContain(IDLE);
    }
  });

  it('give tests their variables and shared libraries', () => {
    const box = new Sandbox({
      'meson.build': `${PROJECT}rust.workspace().package().tests('loads')`,
      '.cargo/config.toml': '[env]\nCONFIGURED = "yes"',
      'Cargo.toml': manifest('app', '[dependencies]\nsys = { path = "sys" }'),
      'build.rs': 'fn main() { println!("cargo::rustc-env=SCRIPTED=a=b c") }',
      'tests/loads.rs': `#[test] fn loads() {
        assert_eq!(unsafe { sys::n() }, 4);
        assert_eq!(["SCRIPTED", "CONFIGURED"].map(|name| std::env::var(name).unwrap()), ["a=b c", "yes"]);
        assert_eq!(std::env::var("CARGO").unwrap(), env!("CARGO"));
      }`,
      'sys/Cargo.toml': manifest('sys'),
      'sys/n.c': 'int n(void) { return 4; }',
      'sys/src/lib.rs': 'extern "C" { pub fn n() -> i32; }',
      'sys/build.rs': `fn main() {
        let out = std::env::var("OUT_DIR").unwrap();
        std::process::Command::new("cc").args(["-shared", "n.c", "-o", &format!("{out}/libn.so")]).status().unwrap();
        println!("cargo::rustc-link-search=native={out}\\ncargo::rustc-link-lib=n");
      }`,
    });
    box.setup();
    expect(box.kaon(['test', '-C', 'build']).output).toContain('1 subtests passed');
  });

  it("see the flags, the profile and the variables of Cargo's configuration", () => {
    const box = new Sandbox({
      'meson.build': `${PROJECT}add_project_arguments('--cfg=added', language: 'rust')
rust.workspace(profile: 'checked').package().executables()`,
      '.cargo/config.toml': '[build]\nrustflags = ["--cfg", "mine"]\n[env]\nCC = { value = "my-cc", force = true }',
      'Cargo.toml': manifest(
        'app',
        `[target.'cfg(all(mine, added))'.dependencies]\nonly = { path = "only" }
[profile.checked]\ninherits = "release"\ndebug-assertions = true`,
      ),
      'build.rs': `fn main() {
        let seen = ["CARGO_CFG_MINE", "CARGO_CFG_ADDED", "PROFILE", "CC"].map(|name| std::env::var(name).unwrap());
        assert_eq!(seen, ["", "", "release", "my-cc"]);
        assert!(std::env::var("CARGO_ENCODED_RUSTFLAGS").unwrap().ends_with("mine\\x1f--cfg=added"));
      }`,
      'src/main.rs': 'fn main() { print!("{}", only::N) }',
      'only/Cargo.toml': manifest('only'),
      'only/src/lib.rs': 'pub const N: u8 = 3;',
    });
    box.setup([], { env: { CC: undefined } });
    box.ninja();
    expect(box.must([`${box.buildDir}/app`])).toBe('3');
  });

  it('show why they failed', () => {
    const box = scripted('');
    box.setup();
    for (const [says, ...shown] of [
      ['about to panic', 'the build script of app 1.0.0 failed', 'about to panic', 'the script gave up'],
      ['cargo::error=no widgets', 'error: app@1.0.0: no widgets'],
      ['cargo::rustc-cgf=x', 'unknown directive: cargo::rustc-cgf=x'],
      ['cargo::rustc-flags=-O', 'takes only -l and -L'],
      ['cargo::rustc-link-arg-bin=other=-s', "has no binary 'other'"],
      ['cargo::rustc-link-arg-bin=app=-Wl,--no-such-flag', '--no-such-flag'],
    ]) {
      box.write({ says: says! });
      const { status, output } = box.run(['ninja', '-C', 'build']);
      expect(status).not.toBe(0);
      for (const text of shown) expect(output).toContain(text);
    }
  });
});

it('finds a script and a binary that are added after setup', () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}rust.workspace().package().executables()`,
    'Cargo.toml': manifest('app'),
    'src/bin/first.rs': 'fn main() { print!("{:?}", option_env!("LATE")) }',
  });
  box.setup();
  box.write({ 'build.rs': 'fn main() { println!("cargo::rustc-env=LATE=yes") }' });
  box.ninja();
  expect(box.must([`${box.buildDir}/first`])).toBe('Some("yes")');
  box.write({ 'src/bin/second.rs': 'fn main() { print!("2") }' });
  box.ninja();
  expect(box.must([`${box.buildDir}/second`])).toBe('2');
  expect(box.ninja()).toContain(IDLE);
});

it('turns features off, or says what keeps them on', () => {
  const box = new Sandbox({
    'Cargo.toml': manifest(
      'app',
      `[features]\ndefault = ["full", "dep:extra", "extra?/more", "plain"]\nfull = ["part"]\npart = []\nplain = []
[dependencies]\nextra = { path = "extra", optional = true }`,
    ),
    'src/lib.rs': '',
    'extra/Cargo.toml': manifest('extra', '[features]\ndefault = ["usual"]\nusual = []\nmore = []'),
    'extra/src/lib.rs': '',
  });
  const outcome = (features: string) => {
    const code = `cargo = rust.workspace(features: ${features})\nmessage(cargo.package().features(), cargo.packages())`;
    box.write({ 'meson.build': PROJECT + code });
    return box.kaon(['setup', '--reconfigure', 'build', 'src']).output;
  };
  expect(outcome("{'full': false}")).toContain("['plain'] ['app', 'extra']");
  expect(outcome("{'default': false}")).toContain("[] ['app']");
  expect(outcome("{'part': false}")).toContain("'part' cannot be off, as the feature 'full' turns it on");
  expect(outcome("{'extra/usual': false}")).toContain("'extra/usual' cannot be off");
});

it('takes no feature from a dev-dependency that is left out', () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}app = rust.workspace(dev_dependencies: ['kept']).package()
foreach each : app.dependencies(dev_dependencies: true)
  message('features:', each.get_variable('features'), '.')
endforeach`,
    'Cargo.toml': manifest('app', '[dev-dependencies]\nkept = { path = "kept" }\nleft = { path = "left" }'),
    'kept/Cargo.toml': manifest('kept', '[features]\ndefault = []\nleaked = []'),
    'left/Cargo.toml': manifest('left', '[dependencies]\nkept = { path = "../kept", features = ["leaked"] }'),
    ...Object.fromEntries(['.', 'kept', 'left'].map((folder) => [`${folder}/src/lib.rs`, ''])),
  });
  expect(box.setup().match(/features: .*/g)).toEqual(['features: default .']);
});

it('builds a tool once for each set of features', () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}emit = rust.crates({'emit': {'path': 'emit'}}).subproject('emit')
foreach name, features : {'quiet': [], 'loud': ['loud'], 'again': ['loud']}
  custom_target(output: name, command: emit.executable(features: features), capture: true, build_by_default: true)
endforeach`,
    'emit/Cargo.toml': manifest('emit', '[features]\nloud = []'),
    'emit/src/lib.rs': '',
    'emit/src/main.rs': 'fn main() { print!("{}", cfg!(feature = "loud")) }',
  });
  box.setup();
  box.ninja();
  expect(['quiet', 'loud', 'again'].map((name) => box.read(`build/${name}`))).toEqual(['false', 'true', 'true']);
});

it('documents a workspace as one site, and again only what changed', () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}rust.workspace(features: 'hush').doc(private_items: true, exclude: 'secret')`,
    'Cargo.toml': '[workspace]\nresolver = "2"\nmembers = ["crates/*"]',
    'crates/low/Cargo.toml': manifest('low'),
    'crates/low/src/lib.rs': 'pub struct Plank; #[allow(dead_code)] struct Hidden;',
    'crates/high/Cargo.toml': manifest('high', '[dependencies]\nlow = { path = "../low" }'),
    'crates/high/src/lib.rs': 'pub fn saw(_: low::Plank) {}',
    'crates/secret/Cargo.toml': manifest('secret', '[features]\nhush = []'),
    'crates/secret/src/lib.rs': '',
  });
  box.setup();
  box.ninja('doc');
  expect(box.read('build/doc-html/high/fn.saw.html')).toContain('href="../low/struct.Plank.html"');
  expect(box.read('build/doc-html/low/index.html')).toContain('Hidden');
  expect(box.read('build/doc-html/crates.js')).toContain('["high","low"]');
  expect(box.read('build/doc-html/index.html')).toContain('href="high/index.html"');
  expect(box.ninja('doc')).toContain(IDLE);

  box.write({ 'crates/high/src/lib.rs': 'pub fn plane() {}' });
  expect(box.ninja('doc').match(/Documenting \w+/g)).toEqual(['Documenting high']);

  box.write({ 'meson.build': `${PROJECT}rust.workspace().doc(exclude: ['secret', 'high'])` });
  box.ninja('doc');
  expect(box.read('build/doc-html/crates.js')).toContain('["low"]');
});

it('builds and pins crates for a project without a manifest', () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}
stand_in = static_library('stand_in', 'stand_in.rs')
crates = rust.crates(
  {'digits': {'package': 'itoa', 'version': '=1.0.11'}, 'emit': {'path': 'emit'}, 'old': {'path': 'old'}},
  annotations: {'old': {'replace_with': stand_in}, 'emit': {'build_script': false}},
)
tool = crates.subproject('emit').executable()
main = custom_target(output: 'main.rs', command: tool, capture: true)
executable('app', main, dependencies: crates.dependencies(), rust_dependency_map: crates.rust_dependency_map())`,
    'stand_in.rs': 'pub const N: u8 = 42;',
    'old/Cargo.toml': manifest('old'),
    'old/src/lib.rs': 'compile_error!("replaced");',
    'emit/Cargo.toml': manifest('emit'),
    'emit/build.rs': 'compile_error!("left out");',
    'emit/src/lib.rs': '',
    'emit/src/main.rs':
      'fn main() { print!("{}", r#"fn main() { print!("{}", digits::Buffer::new().format(old::N)) }"#) }',
  });
  box.setup();
  box.ninja();
  expect(box.must([`${box.buildDir}/app`])).toBe('42');
  expect(box.read('src/crates.lock')).toContain('name = "itoa"\nversion = "1.0.11"');
});

it('offers the crates of a lock file as dependencies, with an overlay', () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}executable('app', 'src/main.rs', dependencies: dependency('itoa-1-rs'))`,
    'Cargo.toml': manifest('app', '[dependencies]\nitoa = "=1.0.11"'),
    'src/main.rs': 'fn main() { print!("{}", itoa::Buffer::new().format(7)) }',
    'subprojects/packagefiles/itoa-1-rs/meson/meson.build': "message('overlaid')",
  });
  execaSync('cargo', ['generate-lockfile'], { cwd: box.sourceDir });
  expect(box.setup()).toContain('Message: overlaid');
  box.ninja();
  expect(box.must([`${box.buildDir}/app`])).toBe('7');
  expect(fs.existsSync(`${box.sourceDir}/subprojects/itoa-1.0.11/src/lib.rs`)).toBe(true);
});

it('maps the build type to a profile', () => {
  const box = scripted('');
  box.write({ 'Cargo.toml': manifest('app', '[profile.release]\npanic = "abort"\nlto = "thin"') });
  const flags = (...args: string[]) => {
    box.setup(['--reconfigure', ...args]);
    return box.must(['ninja', '-C', 'build', '-t', 'commands', '-s', 'app']);
  };
  expect(flags()).toContain('-Cdebuginfo=2 -Cdebug-assertions=on');
  expect(flags('--buildtype=release')).toMatch(/-Copt-level=3 -Cdebug-assertions=off .*-Clto=thin -Cpanic=abort/);
  expect(flags('--buildtype=minsize')).toContain('-Copt-level=s -Cdebuginfo=2');
});

it('refuses what a workspace does not have', () => {
  const refusals = [
    ["rust.workspace(features: {'fats': false})", "there is no feature 'fats'"],
    ["rust.workspace(features: {'app/fats': false})", "there is no feature 'fats'"],
    ["rust.workspace(features: {'ap/fast': false})", "there is no member or dependency 'ap'"],
    ["rust.workspace(annotations: {'app': {'rust_arg': []}})", ".* has the unknown key 'rust_arg'"],
    ["rust.workspace(annotations: {'ap': {}})", "there is no crate 'ap'"],
    ["rust.workspace()\nrust.workspace(features: 'fast')", "'features' cannot change"],
    ["rust.workspace().package('ap')", "the workspace has no member 'ap'"],
    ['rust.workspace().package().library()', "the package 'app' has no library"],
    ["rust.workspace().package().tests('nope')", "the package 'app' has no test 'nope'"],
    ["rust.workspace().subproject('serde')", "nothing that is built depends on the crate 'serde'"],
    ["rust.workspace().doc(exclude: 'ap')", "there is no package 'ap' to exclude"],
  ];
  const cases = refusals.map(
    ([code, error]) => `testcase expect_error('''${error}.*''', how: 're')\n${code}\nendtestcase\n`,
  );
  const box = new Sandbox({
    'meson.build': `${PROJECT}${cases.join('')}`,
    'Cargo.toml': manifest('app', '[features]\nfast = []'),
    'src/main.rs': '',
  });
  box.setup([], { env: { MESON_RUNNING_IN_PROJECT_TESTS: '1' } });
});

it("gives the cc crate the project's C arguments", () => {
  const box = new Sandbox({
    'meson.build': `${PROJECT}add_languages('c', native: false)\nrust.workspace().package().executables()`,
    'Cargo.toml': manifest('app', '[build-dependencies]\ncc = "=1.0.83"'),
    'build.rs': 'fn main() { cc::Build::new().file("n.c").compile("n") }',
    'n.c': 'int n(void) { return N; }',
    'src/main.rs': 'extern "C" { fn n() -> i32; } fn main() { print!("{}", unsafe { n() }) }',
  });
  execaSync('cargo', ['generate-lockfile'], { cwd: box.sourceDir });
  box.setup(['-Dc_args=-DN=5']);
  box.ninja();
  expect(box.must([`${box.buildDir}/app`])).toBe('5');
});
