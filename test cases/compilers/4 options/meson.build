project(
  'options',
  'c',
  'cpp',
  default_options: ['c_std=c2y,c11', 'cpp_std=vc++17,c++17', 'cpp_eh=none', 'cpp_rtti=false', 'b_ndebug=if-release'],
)

assert(get_option('cpp_std') == 'c++17')

strict = static_library('strict', 'strict.cpp', override_options: ['warning_level=3', 'werror=true', 'b_lto=true'])
test(
  'options reach the compiler',
  executable('main', 'main.c', link_with: strict, override_options: ['c_std=c99', 'b_ndebug=true', 'b_lto=true']),
)
