project('subfolders', 'c')

several = custom_target(
  output: ['gen/foo/config.h', 'gen/bar/config.h'],
  command: ['sh', '-c', 'echo "#define FOO 1" > @OUTDIR@/gen/foo/config.h; echo "#define BAR 2" > @OUTPUT1@'],
  install: true,
  install_dir: 'include',
)
configure_file(output: 'gen/baz/config.h', configuration: {'BAZ': 4}, install_dir: 'include')
folder = custom_target(
  output: 'tree/',
  command: ['sh', '-c', 'mkdir "$0/deep" && echo "#define TREE 8" > "$0/deep/leaf.h"', '@OUTPUT@'],
  install: true,
  install_dir: 'share',
)
copy = generator(find_program('cp'), arguments: ['@INPUT@', '@OUTPUT@'], output: 'copied/@BASENAME@')
copied = copy.process('qux.h.in', install: true, install_dir: 'include')

test('all headers', executable('sum', 'sum.c', several, folder, copied))

foreach output, problem : {
  '/tmp/x': 'must not be an absolute path',
  'gen/../../x': 'must not contain \'..\'',
  './': 'needs a name',
}
  testcase expect_error(f'the output \'@output@\' @problem@')
    custom_target(output: output, command: 'true')
  endtestcase
endforeach
foreach output : ['gen/foo/config.h', 'gen/baz/config.h', 'gen/foo', 'tree/inside.h']
  testcase expect_error(f'two rules make \'@output@\'')
    custom_target('again', output: output, command: 'true')
  endtestcase
endforeach
testcase expect_error('the name \'meson-private\' is reserved at the top of the build folder')
  custom_target(output: 'meson-private/', command: 'true')
endtestcase
testcase expect_error('the output folder \'nested/\' is the build folder of \'nested/meson.build\'')
  custom_target(output: 'nested/', command: 'true')
endtestcase
subdir('nested')
