project('gadget', 'c', version: '2.1', license: 'MIT', license_files: 'COPYING', meson_version: '>=1.3')
subproject('extra')

core = shared_library('core', 'core.c', version: '2.1.0', install: true)
static_library('parts', 'core.c', install: true, install_dir: get_option('libdir') / 'gadget')
executable('gadget', 'main.c', link_with: core, install: true, install_rpath: '$ORIGIN/../lib')

install_headers('api/core.h', subdir: 'gadget')
install_headers('api/detail/inner.h', preserve_path: true)
install_man('gadget.1')
install_man('gadget.de.1', locale: 'de')
install_data('COPYING')
install_data('COPYING', sources: 'gadget.1', rename: ['legal/terms', 'help'], install_dir: '/opt/gadget')
install_subdir('assets', install_dir: 'share', exclude_directories: 'drafts', exclude_files: 'icons/old.txt')
install_subdir('assets/icons', install_dir: 'share/flat', strip_directory: true)
install_emptydir('var/gadget', install_mode: 'rwx------')
install_symlink('gg', pointing_to: 'gadget', install_dir: get_option('bindir'))

meson.install_dependency_manifest('share/licenses/all.json')
meson.add_install_script('sh', '-c', 'cp "$0" "$MESON_INSTALL_DESTDIR_PREFIX/by-script"', files('COPYING'))

testcase expect_error('.*is not a file mode', how: 're')
  install_data('COPYING', install_mode: 'rwxrwxrwz')
endtestcase
testcase expect_error('.*not with a number', how: 're')
  install_data('COPYING', install_mode: 0o644)
endtestcase
testcase expect_error('.*must end in its section.*', how: 're')
  install_man('COPYING')
endtestcase
testcase expect_error('rename must have one name for each.*', how: 're')
  install_data('COPYING', 'gadget.1', rename: 'one')
endtestcase
testcase expect_error('.*either install_dir or subdir.*', how: 're')
  install_headers('api/core.h', subdir: 'a', install_dir: 'b')
endtestcase
testcase expect_error('.*must be a plain name.*', how: 're')
  install_symlink('a/b', pointing_to: 'c', install_dir: 'd')
endtestcase
testcase expect_error('.*must be relative to the installed folder.*', how: 're')
  install_subdir('assets', install_dir: 'share', exclude_files: '/icons')
endtestcase
