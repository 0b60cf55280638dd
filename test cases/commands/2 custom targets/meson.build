project('custom targets')
same = find_program('same.sh')
subdir('sub')
