error('not reached')
