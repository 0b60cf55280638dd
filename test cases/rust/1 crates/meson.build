project('crates', 'rust', default_options: ['rust_std=2021', 'werror=true'])
rust = import('rust')

macros = rust.proc_macro('macros', 'macros.rs')
subdir('base')
# The same crate twice, told apart by what follows the plus sign.
loud = static_library('base+loud', 'base/lib.rs', rust_args: ['--cfg', 'loud'])
middle = shared_library('middle', 'middle.rs', link_with: [base, macros], version: '1.2.0', install: true)

generated = configure_file(input: 'part.rs.in', output: 'mod.rs', configuration: {'VALUE': 7})
test('program', executable(
  'the-program',
  structured_sources('main.rs', {'part': generated}),
  link_with: [middle, loud],
  rust_dependency_map: {'base+loud': 'shouting'},
  rust_env: {'TEXT': 'a: "b" $c \\ #d'},
))

rust.test('unit', base, args: ['--skip', 'broken'])
rust.test('unit-broken', base, expected_fail: true)
rust.doctest('examples', base)

rustc = meson.get_compiler('rust')
assert(rustc.get_id() == 'rustc')
assert(rustc.compiles('pub async fn f() {}'), 'checks follow rust_std')
assert(not rustc.compiles('pub fn f() -> u8 { "" }'))
assert(rustc.run('fn main() { print!("{}", 6 * 7) }').stdout() == '42')
assert(rustc.get_supported_arguments('-Cdebuginfo=1', '-Cnonsense') == ['-Cdebuginfo=1'])
assert(rustc.get_supported_link_arguments('-Wl,-z,now', '-Wl,--nonsense') == ['-Wl,-z,now'])
assert(rust.compiler_target().startswith(host_machine.cpu_family()))

testcase expect_error('.*a space, a dot or a dash', how: 're')
  static_library('two-words', 'middle.rs')
endtestcase
testcase expect_error('this static library cannot have the crate type \'cdylib\'')
  static_library('wrong', 'middle.rs', rust_crate_type: 'cdylib')
endtestcase
testcase expect_error('two structured sources would be \'main.rs\'')
  executable('twice', structured_sources('main.rs'), structured_sources('main.rs'))
endtestcase
testcase expect_error('the folder \'../up\' leads out of the structured sources')
  executable('out', structured_sources('main.rs', {'../up': 'middle.rs'}))
endtestcase
testcase expect_error('this needs a C or C++ compiler, which rustc is not')
  rustc.has_function('puts')
endtestcase
