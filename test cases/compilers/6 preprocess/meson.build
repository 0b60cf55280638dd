project('preprocess', 'c')

add_project_arguments('-DTENS=40', language: 'c')
sources = meson.get_compiler('c').preprocess('main.c.in', output: '@BASENAME@', compile_args: '-DUNITS=2')
test('macros are expanded', executable('main', sources))
