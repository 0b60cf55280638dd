project('banner', 'c')

banner = import('assets').embed(files('banner.txt'), name: 'banner')
executable('show', 'show.c', dependencies: banner)
