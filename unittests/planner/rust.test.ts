import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const IDLE = 'no work to do';
const PROJECT = {
  'meson.build': `project('p', 'rust', default_options: 'rust_std=2021')
words = static_library('words', 'lib.rs', rust_args: '--cfg=kind="short"', rust_env: {'END': ': not a file'})
executable('app', 'main.rs', link_with: words, rust_dependency_map: {'words': 'text'})
`,
  'lib.rs':
    '#[path = "$ #.rs"]\nmod part;\n/// The greeting.\npub fn word() -> String { return format!("{}{}", part::WORD, env!("END")); }\n',
  '$ #.rs': 'pub const WORD: &str = "one";\n',
  'main.rs': 'fn main() { print!("{} {}", text::word(), cfg!(flagged)); }\n',
};

test('a build follows modules and RUSTFLAGS, and then has nothing to do', (context) => {
  needsTools(context, 'rustc');
  const sandbox = new Sandbox(PROJECT);
  const buildAndRun = () => (sandbox.ninja(), sandbox.must(['build/app']));
  sandbox.setup([], { env: { RUSTFLAGS: '--cfg flagged' } });
  expect(buildAndRun()).toBe('one: not a file true');
  expect(sandbox.ninja()).toContain(IDLE);
  sandbox.write({ '$ #.rs': 'pub const WORD: &str = "two";\n' });
  expect(buildAndRun()).toBe('two: not a file true');
  expect(sandbox.ninja()).toContain(IDLE);
});

test('editors get the crates, lints and documentation', (context) => {
  needsTools(context, 'rustc', 'clippy-driver', 'rustdoc');
  const sandbox = new Sandbox(PROJECT);
  sandbox.setup();
  expect(JSON.parse(sandbox.read('build/rust-project.json'))).toMatchObject({
    crates: [
      { display_name: 'words', root_module: `${sandbox.sourceDir}/lib.rs`, edition: '2021', cfg: ['kind="short"'] },
      { display_name: 'app', deps: [{ crate: 0, name: 'text' }] },
    ],
  });
  expect(sandbox.ninja('clippy')).toContain('needless_return');
  expect(sandbox.ninja('clippy')).toContain('needless_return');
  expect(sandbox.ninja('clippy-json')).toContain('"code":"clippy::needless_return"');
  sandbox.ninja('rustdoc');
  expect(sandbox.read('build/doc/words/fn.word.html')).toContain('The greeting.');
});

test("a cross build has macros for the build machine, and runs tests under the host's wrapper", (context) => {
  needsTools(context, 'rustc', 'rustdoc');
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'rust', default_options: ['rust_std=2021', 'build.rust_std=2021'])
rust = import('rust')
lib = static_library('lib', 'lib.rs', link_with: rust.proc_macro('side', 'side.rs'))
rust.doctest('examples', lib)
`,
    'side.rs': `use proc_macro::TokenStream;
#[proc_macro]
pub fn crossed(_: TokenStream) -> TokenStream { cfg!(crossed).to_string().parse().unwrap() }
`,
    'lib.rs': `/// \`\`\`
/// assert_eq!(lib::SIDES, (false, true));
/// assert_eq!(std::env::var("WRAPPED").unwrap(), "yes");
/// \`\`\`
pub const SIDES: (bool, bool) = (side::crossed!(), cfg!(crossed));
`,
  });
  const triple = /^host: (.*)/m.exec(sandbox.must(['rustc', '-vV']))![1]!;
  const cpu = triple.split('-')[0]!;
  fs.writeFileSync(
    `${sandbox.root}/cross.ini`,
    `[binaries]\nrust = ['rustc', '--target', '${triple}', '--cfg=crossed']\nexe_wrapper = ['env', 'WRAPPED=yes']
[properties]\nneeds_exe_wrapper = true
[host_machine]\nsystem = 'linux'\ncpu_family = '${cpu}'\ncpu = '${cpu}'\nendian = 'little'\n`,
  );
  sandbox.setup(['--cross-file', 'cross.ini']);
  const { status, output } = sandbox.kaon(['test', '-C', 'build', '-v']);
  expect(status, output).toBe(0);
  expect(output).toContain('1 subtests passed');
});

test('a compiler that cannot link is refused, or is not found when it is optional', (context) => {
  needsTools(context, 'rustc');
  const env = { RUSTC_LD: 'false' };
  const sandbox = new Sandbox({ 'meson.build': "project('p', 'rust')\n" });
  expect(sandbox.kaon(['setup', 'build', 'src'], { env }).output).toContain('cannot build a program');
  sandbox.write({ 'meson.build': "project('p')\nassert(not add_languages('rust', required: false))\n" });
  sandbox.setup([], { env });
});

test('a plain compiler builds a trial program only when the project could do without it', (context) => {
  needsTools(context, 'rustc');
  const hasTrial = (build: string) => {
    const sandbox = new Sandbox({ 'meson.build': build });
    sandbox.setup();
    return sandbox.read('build/meson-logs/meson-log.txt').includes('fn main() {}');
  };
  expect(hasTrial("project('p', 'rust')")).toBe(false);
  expect(hasTrial("project('p', 'rust', default_options: 'rust_args=-Cpanic=abort')")).toBe(true);
  expect(hasTrial("project('p')\nassert(add_languages('rust', required: false))")).toBe(true);
});

test('a target whose standard library is missing is refused in the words of rustc', (context) => {
  needsTools(context, 'rustc');
  const sandbox = new Sandbox({ 'meson.build': "project('p', 'rust')\n" });
  const env = { RUSTC: 'rustc --target m68k-unknown-linux-gnu' };
  const { status, output } = sandbox.kaon(['setup', 'build', 'src'], { env });
  expect(status).toBe(1);
  expect(output).toContain('cannot build a program');
  expect(output).toContain("can't find crate for `std`");
});
