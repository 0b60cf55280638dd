project('programs', version: '3.1', meson_version: '>=1.10')

tool = find_program('absent-tool', 'tool.sh', version: ['>=2.4', '<3'])
assert(tool.version() == '2.4.1')
assert(tool.full_path() == meson.current_source_dir() / 'tool.sh')
assert(find_program('tool.sh', version: '9.0', version_argument: '--api').found())
assert(not find_program('tool.sh', version: '>3', required: false).found())
assert(is_disabler(find_program('absent-tool', required: false, disabler: true)))
assert(not find_program('sh', required: get_option('off')).found())
assert(not find_program('meson.options', required: false).found(), 'a file with no #! is no program')
assert(find_program('meson').version() == meson.version())

hidden = find_program('hidden.sh', dirs: meson.current_source_dir() / 'tools')
assert(hidden.cmd_array() == ['/bin/sh', '-e', meson.current_source_dir() / 'tools/hidden.sh'])

meson.override_find_program('renamed', files('tool.sh'))
assert(find_program('renamed', version: '3.1').full_path() == tool.full_path())
testcase expect_error('it is too late to override the program \'renamed\': it has already been found')
  meson.override_find_program('renamed', tool)
endtestcase

assert(not find_program('provided-tool', required: false).found(), 'an optional program starts no subproject')
provided = find_program('provided-tool', version: '7', default_options: {'greeting': 'hello'})
assert(run_command(provided, check: true).stdout() == 'hello\n')

assert(not subproject('broken', required: false).found())
assert(not find_program('broken-tool', required: false).found(), 'a failed subproject leaves no override')

result = run_command('sh', '-c', 'printf %s "$1"; echo err >&2; exit 3', 'sh', 'a $b\\c', check: false)
assert([result.returncode(), result.stdout(), result.stderr()] == [3, 'a $b\\c', 'err\n'])
assert(run_command('sh', '-c', 'echo out', capture: false, check: true).stdout() == '')
testcase expect_error('the command failed with exit status 1: .*false', how: 're')
  run_command('false', check: true)
endtestcase

env = environment({'LIST': ['b', 'c']}, separator: ',')
env.prepend('LIST', 'a', separator: ',')
env.unset('HOME')
copy = env
copy.append('LIST', 'd')
show = ['sh', '-c', 'printf %s "$LIST ${HOME-gone} $MESON_SOURCE_ROOT"']
assert(run_command(show, env: env, check: true).stdout() == 'a,b,c gone ' + meson.current_source_dir())
assert(run_command(show, env: copy, check: true).stdout().startswith('a,b,c:d '))
testcase expect_error('cannot set \'HOME\', because this environment unsets it')
  env.set('HOME', '/')
endtestcase
