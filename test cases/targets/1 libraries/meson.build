project('libraries', 'c', 'cpp', default_options: {'werror': true, 'c_args': '-Wmissing-include-dirs'})

include = include_directories('include')
base = static_library('base', 'base.c', include_directories: include)
extra = static_library('extra', 'extra.cpp')

# `base` is not installed, so the installed archive must hold its objects.
middle = both_libraries('middle', 'middle.c', include_directories: include, link_with: base, version: '2.1.0', install: true)
everything = shared_library('everything', link_whole: [base, extra], build_subdir: 'deep/er')

foreach name, library : {'shared': middle.get_shared_lib(), 'static': middle.get_static_lib()}
  user = declare_dependency(link_with: library, include_directories: include)
  test(name, executable(name, 'main.c', c_args: '-DCALL=middle', dependencies: user))
endforeach
test('whole', executable('whole', 'main.c', c_args: '-DCALL=extra', include_directories: include, link_with: everything))
test('c++ runtime', executable('runtime', 'main.c', c_args: '-DCALL=extra', include_directories: include, link_with: extra))
test('objects', executable('objects', 'main.c', c_args: '-DCALL=base', include_directories: include, objects: base.extract_objects('base.c')))

prelinked = static_library('prelinked', 'middle.c', 'base.c', include_directories: include, prelink: true)
test('prelinked', executable('prelinked', 'main.c', c_args: '-DCALL=middle', include_directories: include, link_with: prelinked))

assert(everything.full_path() == meson.current_build_dir() / 'deep/er/libeverything.so')
assert(include.to_list() == [meson.current_source_dir() / 'include', meson.current_build_dir() / 'include'])
