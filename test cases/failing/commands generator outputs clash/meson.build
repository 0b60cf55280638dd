project('p')
copy = generator(find_program('cp'), arguments: ['@INPUT@', '@OUTPUT@'], output: '@BASENAME@.txt')
list = copy.process('meson.build', 'meson.in')
custom_target(input: list, output: 'both', command: 'true')
