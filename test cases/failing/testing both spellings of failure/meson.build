project('spellings')

test('t', find_program('true'), should_fail: true, expected_fail: true)
