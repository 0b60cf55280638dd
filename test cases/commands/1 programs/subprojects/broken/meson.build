project('broken')
meson.override_find_program('broken-tool', find_program('sh'))
error('this subproject fails')
