project('p', flavour: 'new', meson_version: '>=9')
