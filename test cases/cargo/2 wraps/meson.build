project('wraps', 'c', 'rust', meson_version: '>=1.12', default_options: 'rust_std=2021')

test('from C', executable('from-c', 'main.c', dependencies: dependency('tally-0.2')))

tally = dependency('tally-0.2-rs')
assert(tally.version() == '0.2.5')
test('from Rust', executable('from-rust', 'main.rs', dependencies: tally))
