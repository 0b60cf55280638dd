project('verdicts', meson_version: '>=1.11')

sh = find_program('sh')
test('skip', sh, args: ['-c', 'exit 77'])
test('expected failure', sh, args: ['-c', 'exit 1'], expected_fail: true)
test('expected status', sh, args: ['-c', 'exit 99'], expected_exitcode: 99)
test('tap', sh, args: ['-c', 'echo 1..2; echo ok; echo "not ok # TODO"'], protocol: 'tap')
test('rust', sh, args: ['-c', 'echo "test adds ... ok"'], protocol: 'rust')
test('heap is disturbed', sh, args: ['-c', 'test "$MALLOC_PERTURB_" -ge 1'], timeout: 0)
test('own value wins', sh, args: ['-c', 'test "$MALLOC_PERTURB_" = 0'], env: {'MALLOC_PERTURB_': '0'})
test('default setup', sh, args: ['-c', 'test "$FROM_SETUP$FROM_WRAPPER" = ab'])
test('excluded by the setup', sh, args: ['-c', 'exit 1'], suite: 'slow')
benchmark('heap is left alone', sh, args: ['-c', 'test -z "$MALLOC_PERTURB_"'])

add_test_setup(
  'usual',
  is_default: true,
  env: {'FROM_SETUP': 'a'},
  exe_wrapper: [find_program('env'), 'FROM_WRAPPER=b'],
  exclude_suites: 'slow',
)
