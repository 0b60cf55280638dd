project('broken')

# Neither may outlive the error below.
custom_target(output: 'never.txt', command: ['false'], build_by_default: true)
test('never', find_program('false'))
error('out of tune')
