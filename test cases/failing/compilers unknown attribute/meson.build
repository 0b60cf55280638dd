project('p', 'c')
meson.get_compiler('c').has_function_attribute('no_return')
