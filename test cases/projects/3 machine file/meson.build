project('machine file', default_options: ['mode=slow'])

assert(meson.get_external_property('where') == meson.current_source_dir() / 'tools/bin')
assert(meson.get_external_property('words') == ['-a', '-b'])
assert(meson.get_external_property('count', native: true) == 7)
assert(not meson.has_external_property('other'))
assert(meson.get_external_property('other', [1]) == [1])
assert(get_option('mode') == 'fast')
subproject('part')
