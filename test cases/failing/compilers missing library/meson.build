project('p', 'c')
meson.get_compiler('c').find_library('no-such-library')
