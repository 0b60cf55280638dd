project('provider', version: '7', meson_version: '>=1.1')
script = configure_file(input: 'tool.in', output: 'tool', configuration: {'GREETING': get_option('greeting')})
meson.override_find_program('provided-tool', script)
