project('with c', 'c', 'rust', default_options: 'rust_std=2021')
rust = import('rust')
add_project_arguments('-DSTEP=3', language: 'c')

# C below Rust: a library that the rlib only names, and a source of its own.
root = static_library('root', 'root.c', dependencies: meson.get_compiler('c').find_library('m'))
bindings = rust.bindgen(input: 'native.h', output: 'native.rs')
maths = static_library('maths', structured_sources(['maths.rs', bindings]), 'step.c', link_with: root)
known = rust.to_system_dependency(declare_dependency(link_with: maths), 'my-maths')
test('from Rust', executable('from-rust', 'main.rs', dependencies: known))
shared_objects = maths.extract_objects('step.c')
test('one object twice', executable('twice', 'main.rs', dependencies: known, objects: shared_objects))

# Rust below C.
api = both_libraries('api', 'api.rs', rust_abi: 'c', link_with: maths)
header = rust.cbindgen(structured_sources(import('fs').copyfile('api.rs')), 'api.h', config: 'cbindgen.toml')
test('static', executable('static', 'main.c', header, link_with: api.get_static_lib()))
test('shared', executable('shared', 'main.c', header, link_with: api.get_shared_lib()))

testcase expect_error('\'plain\' has no Rust sources, so it cannot link with the Rust library \'maths\'')
  executable('plain', 'main.c', link_with: maths)
endtestcase
testcase expect_error('the static library \'outer\' cannot take in the Rust library \'api\'')
  static_library('outer', 'step.c', link_with: api.get_static_lib(), install: true)
endtestcase
testcase expect_error('only rustc can link a target that has Rust sources')
  executable('by-c', 'main.rs', link_language: 'c')
endtestcase
testcase expect_error('the first \'input\' must be a header, not something compiled')
  rust.bindgen(input: root, output: 'none.rs')
endtestcase
