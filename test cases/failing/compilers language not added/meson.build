project('p', 'c')
meson.get_compiler('cpp')
