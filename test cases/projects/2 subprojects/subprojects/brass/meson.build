project('brass', version: '2.1', default_options: ['default_library=both', 'werror=false'])

assert(meson.is_subproject())
assert(meson.project_source_root() == meson.global_source_root() / 'subprojects/brass')
subproject('valves')

seen = []
foreach name : ['tone', 'size', 'warning_level', 'werror', 'default_library']
  seen += get_option(name)
endforeach
