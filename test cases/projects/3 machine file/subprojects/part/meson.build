project('part', default_options: ['unity=off'])

assert(get_option('mode') == 'small')
assert(meson.is_unity())
