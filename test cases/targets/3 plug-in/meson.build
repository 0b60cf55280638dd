project('plug-in', 'c')

loader = executable('loader', 'loader.c', dependencies: dependency('dl'), export_dynamic: true, pie: true)
plug_in = shared_module('plug', 'plug.c', link_with: loader, name_prefix: '', name_suffix: 'mod', gnu_symbol_visibility: 'hidden')
test('loads', loader, args: plug_in.full_path(), depends: plug_in)
