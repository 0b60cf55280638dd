say = ['sh', '-c', 'IFS=" "; cat <<END\n$*\nEND', 'sh']

foreach name, words : {
  'dollars': ['$out costs $5 at 10:30', '$out costs $5 at 10:30'],
  'lines': ['first\n "second" \'third\' #|;&', 'first\n "second" \'third\' #|;&'],
  'backslash': ['a\\b', 'a/b'],
  'inputs': [['@INPUT@', '-@INPUT1@'], '@0@/sub/one.txt @0@/sub/two.tar.gz -@0@/sub/two.tar.gz'],
  'names': [['@PLAINNAME0@', '@BASENAME1@', 'me@OTHER@OUTDIR@'], 'one.txt two.tar me@OTHERsub'],
  'roots': [['@BUILD_ROOT@', '@CURRENT_SOURCE_DIR@', '@SOURCE_ROOT@'], '. @0@/sub @0@'],
}
  made = custom_target(input: ['one.txt', 'two.tar.gz'], output: name, command: [say, words[0]], capture: true)
  root = import('fs').relative_to(meson.project_source_root(), meson.project_build_root())
  test(name, same, args: [made, words[1].format(root)])
endforeach

upper = custom_target(input: 'one.txt', output: '@BASENAME@.upper', command: ['tr', 'a-z', 'A-Z'], feed: true, capture: true)
test('feed', same, args: [upper, 'ONE'])

env = environment({'EARLY': 'a b'})
pair = custom_target(
  output: ['first', 'second', 'third'],
  command: [
    ['sh', '-c', 'echo "$EARLY $LATE" > @PRIVATE_DIR@/draft', '&&'],
    ['cp', '@PRIVATE_DIR@/draft', '@OUTPUT1@', '&&', 'touch', '@OUTPUT@'],
  ],
  env: env,
  build_subdir: 'deeper',
  install: true,
  install_dir: ['share/a', false, 'share/b'],
)
env.set('LATE', 'c')
assert(pair[-2].full_path() == meson.current_build_dir() / 'deeper/second')
test('chain', same, args: [pair.to_list()[1], 'a b c'])

testcase expect_error('\'capture\' needs exactly one output, which is a file')
  custom_target(output: ['a', 'b'], command: 'true', capture: true)
endtestcase
testcase expect_error('\'feed\' needs exactly one input')
  custom_target(output: 'a', command: 'true', feed: true)
endtestcase
testcase expect_error('@BASENAME@ stands for one name here, but there are 2 inputs')
  custom_target(input: ['one.txt', 'two.tar.gz'], output: '@BASENAME@', command: 'true')
endtestcase
testcase expect_error('the program \'absent-tool\' was not found, so it cannot be used')
  custom_target(output: 'a', command: find_program('absent-tool', required: false))
endtestcase
testcase expect_error('the name \'test\' is reserved at the top of the build folder')
  run_target('test', command: 'true')
endtestcase
