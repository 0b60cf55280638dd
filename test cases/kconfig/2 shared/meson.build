project('shared')

cfg = import('kconfig').parse('Kconfig', config: get_option('config'), prefix: 'FW_', strict: true)
assert(not subproject('broken', required: false).found())

assert(subproject('sourced').get_variable('cfg').get('FW_QUEUE') == cfg.get('FW_QUEUE'))

added = subproject('added').get_variable('cfg')
assert(added.get('FW_FAST') and added.get('FW_LEVEL') == 3)
assert(added.get('FW_BROKEN', 'absent') == 'absent')

own = subproject('own').get_variable('cfg')
assert(own.get('FW_LEVEL') == 3 and own.get('FW_OWN'))
assert(added.get('FW_OWN', 'absent') == 'absent')

test('one file has it all', find_program('grep'), args: ['-x', 'FW_LEVEL=3', meson.current_build_dir() / '.config'])
