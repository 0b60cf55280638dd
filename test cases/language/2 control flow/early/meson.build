visited = ['early']
if true
  subdir_done()
endif
error('not reached')
