project('broken')

import('kconfig').parse('Kconfig', prefix: 'FW_', shared: true)
error('it fails after adding its symbols')
