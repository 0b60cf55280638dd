project('cmake package', 'c')

common = {'method': 'cmake', 'cmake_module_path': 'cmake'}

shapes = dependency('Shapes', components: 'round', version: '>=2', kwargs: common)
assert(shapes.type_name() == 'cmake' and shapes.version() == '2.5')
assert(shapes.get_variable(cmake: 'Shapes_ASKED') == 'round')
assert(shapes.get_variable(cmake: 'Shapes_LIST') == 'a;b=c')
assert(shapes.get_variable(cmake: 'Shapes_NOTHING', default_value: 'none') == 'none')
test('target named like the package', executable('named', 'main.c', dependencies: shapes), args: '4')

triangle = dependency('Shapes', modules: 'Shapes::Triangle', kwargs: common)
test('chosen target', executable('chosen', 'main.c', dependencies: triangle), args: '3')
assert(not dependency('Shapes', modules: 'Shapes::Blob', required: false, kwargs: common).found())

hexagon = dependency('Hexagon', cmake_module_path: 'cmake')
test('variables', executable('variables', 'main.c', dependencies: hexagon), args: '6')
