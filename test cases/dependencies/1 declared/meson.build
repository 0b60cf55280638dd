project('declared', 'c', version: '2.1', meson_version: '>=1.6', default_options: ['werror=true', 'warning_level=2'])

kind = both_libraries('kind', 'kind.c', c_static_args: '-DKIND=1', c_shared_args: '-DKIND=2')
inner = declare_dependency(link_with: kind, compile_args: '-DINNER')
outer = declare_dependency(dependencies: inner, include_directories: 'noisy', variables: ['colour = red'])

assert(outer.type_name() == 'internal')
assert(outer.version() == '2.1')
assert(declare_dependency(version: '7').version() == '7')
assert(outer.get_variable('colour') == 'red')
assert(outer.get_variable('shade', internal: 'colour') == 'red')
assert(outer.get_variable(pkgconfig: 'colour', default_value: 'none') == 'none')
assert(outer.get_variable('constructor', default_value: 'none') == 'none')

# The header has a warning, so these compile only if it counts as a system header.
quiet = outer.as_system()
assert(quiet.include_type() == 'system' and outer.include_type() == 'preserve')
test('default half', executable('default', 'main.c', dependencies: quiet), args: '2')
test('only its own libraries', executable('shallow', 'main.c', dependencies: quiet.as_static()), args: '2')
test('nested libraries', executable('deep', 'main.c', dependencies: quiet.as_static(recursive: true)), args: '1')

parts = outer.partial_dependency(compile_args: true, includes: true).as_system()
test('without its libraries', executable('partial', 'main.c', 'kind.c', c_args: '-DKIND=3', dependencies: parts), args: '3')

whole = shared_library('whole', dependencies: inner.as_static().as_link_whole())
test('linked whole', executable('through', 'main.c', link_with: whole, dependencies: parts), args: '1')

testcase expect_error('this dependency has no variable \'color\'')
  outer.get_variable('color')
endtestcase
testcase expect_error('cannot link \'kind\' whole: it is not a static library')
  declare_dependency(link_with: kind.get_shared_lib()).as_link_whole()
endtestcase
testcase expect_error('.*white space in the name \'a b\'', how: 're')
  declare_dependency(variables: {'a b': 'c'})
endtestcase
