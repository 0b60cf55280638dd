project('p', 'c')
meson.get_compiler('c').has_header('no-such-header.h', required: true)
