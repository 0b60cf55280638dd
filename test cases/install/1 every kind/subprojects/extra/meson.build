project('addon', meson_version: '>=1.3')
install_data('notes.txt')
