project('missing program')

test('t', find_program('no-such-program', required: false))
