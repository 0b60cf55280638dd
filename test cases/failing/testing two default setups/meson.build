project('defaults')

add_test_setup('a', is_default: true)
add_test_setup('b', is_default: true)
