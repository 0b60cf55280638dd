project('command words', 'c')

plugin = shared_library('plugin', 'plugin.c', build_by_default: false)
host = executable('host', 'host.c', link_with: plugin, build_by_default: false)
data = custom_target(output: ['a.txt', 'b.txt'], command: ['touch', '@OUTPUT@'])
hidden = custom_target(output: 'hidden.txt', command: ['touch', '@OUTPUT@'])
meson.override_find_program('built-host', host)
sh = find_program('sh')

test('executable', host)
test('overridden program', find_program('built-host'))
test('script without the executable bit', files('same.sh'), args: ['$a "b" \\c', '$a "b" \\c'])
test('outputs are relative', files('same.sh'), args: [data[1], 'b.txt'])
test('a program is never searched for', files('same.sh'), args: [host, './host'])
test('files are absolute', sh, args: ['-c', 'test -f "$0"', files('host.c')], workdir: '/')
test('outputs follow workdir', sh, args: ['-c', 'test -f "$0" && test -f "$1"', data], workdir: meson.current_source_dir())
test('depends', sh, args: ['-c', 'test -f hidden.txt'], depends: [hidden, sh])

env = environment({'LIST': 'b'})
env.prepend('LIST', 'a', separator: ',')
env.unset('HOME')
test('env', sh, args: ['-c', 'test "$LIST${HOME-}" = a,b'], env: env)
test(
  'library path',
  sh,
  args: ['-c', 'test "${LD_LIBRARY_PATH%:/own}" -ef "$0"', meson.current_build_dir()],
  env: 'LD_LIBRARY_PATH=/own',
  depends: host,
)
