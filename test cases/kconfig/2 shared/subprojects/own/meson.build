project('own')

cfg = import('kconfig').parse('Kconfig', config: get_option('config'), prefix: 'FW_', strict: true)
