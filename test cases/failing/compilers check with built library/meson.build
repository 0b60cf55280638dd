project('p', 'c')
unbuilt = declare_dependency(sources: 'meson.build')
meson.get_compiler('c').has_function('f', dependencies: unbuilt)
