project('colon')

test('a:b', find_program('true'))
