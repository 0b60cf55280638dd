project('orchestra', default_options: ['warning_level=2', 'brass:werror=true'])

brass = subproject('brass', version: '>=2', default_options: ['default_library=static'])
assert(brass.get_variable('seen') == ['low', 3, '2', true, 'static'])
assert(brass.get_variable('absent', ['kept']) == ['kept'])
assert(subproject('valves').get_variable('count') == 3, 'a nested subproject is known to all')
assert(get_option('default_library') == 'shared')

assert(not subproject('nowhere', required: false).found())
assert(not subproject('broken', required: false).found())
