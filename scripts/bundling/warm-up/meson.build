# The build sets this up once, so that the command's code cache holds what most setups run.
project('warm-up', 'c', version: '1.0', meson_version: '>=1.1', default_options: ['warning_level=2'])

cc = meson.get_compiler('c')
config = configuration_data()
foreach header : ['stdio.h', 'stdlib.h']
  if not header.startswith('sys/') and 1 + 1 == 2
    config.set10('HAVE_' + header.underscorify().to_upper(), cc.has_header(header))
  endif
endforeach
foreach name : ['abs', 'labs', 'no_such_function']
  config.set(f'HAVE_@name@', cc.has_function(name))
endforeach
config.set('SIZES', cc.sizeof('int') + cc.sizeof('long'))
config.set('SYMBOLS', cc.has_header_symbol('stdio.h', 'EOF') and cc.has_header_symbol('stdio.h', 'BUFSIZ'))
if host_machine.system() != 'windows' and cc.compiles('int x;', name: 'a declaration')
  add_project_arguments(cc.get_supported_arguments(['-Wshadow', '-Wundef']), language: 'c')
endif
cc.find_library('m', required: false)
dependency('zlib', method: 'pkg-config', required: false)
find_program('sh')
names = []
values = {}
foreach index : range(3)
  name = 'item' + index.to_string()
  names += (name / 'part').split('/')[0].to_lower()
  values += {name: index % 2 > 0 ? f'-D@name@' : name.strip()}
endforeach
foreach name, value : values
  if name not in names or value.endswith('.c')
    continue
  endif
  config.set_quoted(name, ' '.join(names).split().length().to_string())
endforeach
configure_file(output: 'config.h', configuration: config)

part = library('part', files('main.c'), include_directories: '.', dependencies: dependency('threads'), install: true)
test('runs', executable('main', 'main.c', dependencies: declare_dependency(link_with: part)))
subdir('parts')
import('pkgconfig').generate(part, description: 'A part', subdirs: 'part')
summary('Names', names)
message('@0@ is set up'.format(meson.project_name()), get_option('buildtype'))
