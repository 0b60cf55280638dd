project('pc files', 'c', version: '1.2', meson_version: '>=1.11', default_options: ['prefix=/usr', 'libdir=lib'])

pkg = import('pkgconfig')
zlib = dependency('zlib', version: ['>=1.1', '< 99'])
maths = meson.get_compiler('c').find_library('m')

leaf = shared_library('leaf', 'nothing.c', dependencies: zlib)
hidden = static_library('hidden', 'nothing.c', dependencies: dependency('threads'))
archive = static_library('archive', 'nothing.c', dependencies: maths, link_with: leaf, install: true)
wrapped = declare_dependency(link_with: hidden, compile_args: '-DWRAPPED', link_args: '-Wl,-z,now', dependencies: zlib)

core = library('core', 'nothing.c', link_with: archive, dependencies: wrapped, include_directories: 'api')
pkg.generate(
  core,
  url: 'https://example.org/core',
  license: 'MIT',
  conflicts: 'old-core',
  subdirs: ['.', 'core 1'],
  extra_cflags: '-DNAME="a b"',
  cflags_private: '-DCORE_STATIC',
  requires: ['libcrypto>=1', 'libcrypto<99'],
  variables: {'plugins': '${datadir}/my plugins'},
  unescaped_variables: ['words=a b'],
  uninstalled_variables: ['plugins=${srcdir}/plugins'],
)

plugin = static_library('libplugin', 'nothing.c', name_prefix: '', link_with: [core, archive], install: true, install_dir: 'lib/core')
pkg.generate(plugin, filebase: 'plugin', libraries: [wrapped, '-pthread'], libraries_private: ['-ldl', maths])
pkg.generate(name: 'all', description: 'Everything', requires: declare_dependency(link_with: core), requires_private: plugin)
pkg.generate(name: 'data', description: 'No code', dataonly: true, variables: 'themes=${datadir}/themes')

foreach name : ['core', 'plugin', 'all', 'data']
  made = meson.project_build_root() / 'meson-private' / name + '.pc'
  run_command('diff', files('expected' / name + '.pc'), made, check: true)
endforeach

uninstalled = run_command(
  find_program('pkg-config'), '--variable=plugins', 'core',
  env: {'PKG_CONFIG_PATH': meson.project_build_root() / 'meson-uninstalled'},
  check: true,
)
assert(uninstalled.stdout().strip().endswith('files/plugins'))

testcase expect_error('\'leaf\' has no .pc file, so it cannot be required')
  pkg.generate(name: 'bad', description: '', requires: leaf)
endtestcase
testcase expect_error('a package with dataonly: true cannot have \'libraries\'')
  pkg.generate(name: 'bad', description: '', dataonly: true, libraries: leaf)
endtestcase
testcase expect_error('the variable \'libdir\' is reserved: it comes from the option of that name')
  pkg.generate(name: 'bad', description: '', variables: 'libdir=/lib')
endtestcase
