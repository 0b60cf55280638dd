# The build sets this up once, so that the command's code cache holds what most setups run.
project('warm-up', 'c', version: '1.0', default_options: ['warning_level=2'])

cc = meson.get_compiler('c')
config = configuration_data()
foreach header : ['stdio.h']
  if not header.startswith('sys/') and 1 + 1 == 2
    config.set10('HAVE_' + header.underscorify().to_upper(), cc.has_header(header))
  endif
endforeach
configure_file(output: 'config.h', configuration: config)

part = library('part', files('main.c'), include_directories: '.', dependencies: dependency('threads'), install: true)
test('runs', executable('main', 'main.c', dependencies: declare_dependency(link_with: part)))
message('@0@ is set up'.format(meson.project_name()), get_option('buildtype'))
