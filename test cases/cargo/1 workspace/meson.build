project('gauge', 'c', 'rust', meson_version: '>=1.12')

cargo = import('rust').workspace(
  features: {'metric': true, 'noisy': false, 'round': get_option('round')},
  annotations: {
    'scale-sys': [
      {'version': '0.3', 'platforms': 'cfg(unix)', 'build_script_env': {'SCALE': '7'}},
      {'version': '1', 'rust_args': '--for-another-version'},
    ],
    'units': {'features': 'extra', 'rust_env': {'UNIT': 'c"m $'}},
  },
)
assert(cargo.packages() == ['gauge', 'scale-sys', 'twice', 'units'])

gauge = cargo.package()
assert(gauge.features() == ['metric', 'round'])
assert(gauge.env()['CARGO_PKG_VERSION_MINOR'] == '2')
assert(gauge.rust_dependency_map() == {'units': 'measures'})

programs = gauge.executables(cfg: 'from_meson', rust_env: {'GREETING': 'hello'}, install: true)
assert(programs.keys() == ['gauge-cli'], 'a binary that lacks its features is left out')
assert(gauge.tests().keys() == ['cli', 'gauge', 'gauge-cli'])
assert(gauge.benchmarks().keys() == ['speed'])
test('example', gauge.examples()['show'])
gauge.doctest()
cargo.package('twice').tests()

testcase expect_error('.*requires the feature', how: 're')
  gauge.executables('shout')
endtestcase

for_c = cargo.package('scale-sys').library(rust_abi: 'c')
test('from C', executable('from-c', 'from-c.c', link_with: for_c))
