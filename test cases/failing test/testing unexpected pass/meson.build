project('unexpected pass')

test('passes', find_program('true'), expected_fail: true)
