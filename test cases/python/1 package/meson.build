project('shapes', 'c', default_options: ['python.purelibdir=/pure', 'python.platlibdir=plat', 'python.bytecompile=-1'])

python = import('python')
py = python.find_installation(pure: false, modules: 'json')
assert(py.version().startswith(py.language_version() + '.'))
assert(py.get_install_dir() == 'plat/' and py.get_install_dir(pure: true, subdir: 'a') == '/pure/a')
assert(py.has_path('stdlib') and not py.has_path('constructor') and py.get_path('none', 'x') == 'x')
assert(py.get_variable('SIZEOF_INT') == 4 and py.get_variable('none', [1]) == [1] and not py.has_variable('none'))
assert(not python.find_installation('no-such-python', required: false).found())
assert(not python.find_installation('true', required: false).found(), 'a program that is no Python')
assert(is_disabler(python.find_installation(modules: 'no_such_module', required: false, disabler: true)))
assert(not py.dependency(version: '<3', required: false).found())
assert(meson.get_compiler('c').has_header('Python.h', dependencies: py.dependency(method: 'system')))

py.install_sources('shapes/__init__.py', 'shapes/flat/square.py', preserve_path: true)
py.install_sources('check.py', pure: true, subdir: 'tools')
py.extension_module('sides', 'sides.c', limited_api: '3.7', install: true, subdir: 'shapes')
test('import', py, args: files('check.py'), env: {'PYTHONPATH': meson.current_build_dir()})

old = import('python3')
assert(old.language_version() == py.language_version() and old.sysconfig_path('include').startswith('include'))

testcase expect_error('.*newer than this Python.*', how: 're')
  py.extension_module('late', 'sides.c', limited_api: '3.99')
endtestcase
testcase expect_error('.*either subdir or install_dir.*', how: 're')
  py.extension_module('both', 'sides.c', subdir: 'a', install_dir: 'b')
endtestcase
testcase expect_error('.*cannot import no_such_module', how: 're')
  python.find_installation(modules: ['os', 'no_such_module'])
endtestcase
testcase expect_error('Python has no variable \'none\'')
  py.get_variable('none')
endtestcase
