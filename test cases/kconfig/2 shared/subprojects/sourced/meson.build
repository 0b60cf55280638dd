project('sourced')

cfg = import('kconfig').parse('Kconfig', prefix: 'FW_', shared: true)
