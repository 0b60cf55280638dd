project('p')
custom_target(output: 'a', command: ['cp', '@INPUT@', '@OUTPUT@'])
