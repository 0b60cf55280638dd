project('short plan')

test('stops early', find_program('sh'), args: ['-c', 'echo 1..2; echo ok'], protocol: 'tap')
