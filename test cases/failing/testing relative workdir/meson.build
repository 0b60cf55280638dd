project('relative workdir')

test('t', find_program('true'), workdir: 'data')
