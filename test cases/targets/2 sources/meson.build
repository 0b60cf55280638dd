project('sources', 'c')

add_project_arguments('-DFROM_PROJECT=1', language: 'c')
add_project_arguments('-DFROM_PROJECT=2', language: 'c', native: true)
add_project_dependencies(declare_dependency(compile_args: '-DFROM_DEPENDENCY=1'), language: 'c')

cc = meson.get_compiler('c')
expanded = cc.preprocess('answer.c.in', output: '@BASENAME@', compile_args: '-DANSWER=42')

# The first two would have one object name if slashes just became underscores.
sources = ['net/io.c', 'net_io.c', 'main.c', 'data.S', expanded]
test('separate', executable('separate', sources, c_pch: 'pch/common.h'))
test('united', executable('united', sources, c_args: '-DPRECOMPILED=1', override_options: {'unity': 'on', 'unity_size': 3}))
