# Every way in which setup hands a value to the build carries the option `round`, so a mix of two setups shows.
project('kills', 'c', meson_version: '>=1.3.0')

round = get_option('round').to_string()
configure_file(output: 'config.h', configuration: {'IN_HEADER': round})
configure_file(output: 'command.h', command: ['sh', '-c', 'echo "#define IN_COMMAND $1" > "$0"', '@OUTPUT@', round])
meson.add_postconf_script('sh', '-c', 'echo "#define IN_POSTCONF $0" > "$MESON_BUILD_ROOT/postconf.h"', round)
kconfig = import('kconfig').parse('Kconfig', env: {'ROUND': round})

app = executable(
  'app',
  'app.c',
  kconfig.header('autoconf.h'),
  c_args: [
    f'-DIN_ARGUMENT=@round@',
    '-DKEPT="@0@ @1@"'.format(get_option('kept'), meson.get_external_property('kept', 'lost')),
  ],
  dependencies: subproject('sub').get_variable('dep'),
  install: true,
)
test('one round', app, args: round)
