project('values', 'c', default_options: 'c_std=c11')

kconfig = import('kconfig')
parsed = kconfig.parse('Kconfig', config: ['board_defconfig', files('debug.config')], env: {'BOARD': 'tiny'}, strict: true)

foreach cfg : [parsed, kconfig.load(meson.current_build_dir() / '.config')]
  assert(cfg.get('CONFIG_DEBUG') and not cfg.get('CONFIG_UNUSED'))
  assert(cfg.get('CONFIG_SPI') == 'm' and cfg.enabled('CONFIG_SPI'))
  assert(cfg.get('CONFIG_NAME') == 'say "hi" \\n ??/ $HOME é')
  assert(cfg.get('CONFIG_BOARD') == 'tiny')
  assert(cfg.get('CONFIG_BASE') == 0xffff000000000001)
  assert(cfg.get('CONFIG_OFFSET') == -3)
  assert(cfg.get('CONFIG_DEPTH', 7) == 7 and not cfg.enabled('CONFIG_DEPTH'))
  assert(cfg.data().get('CONFIG_DEBUG') == 1)
endforeach

testcase expect_error('CONFIG_DEPTH has no value in this configuration')
  parsed.get('CONFIG_DEPTH')
endtestcase
testcase expect_error('the configuration has no symbol \'DEBUG\'')
  parsed.get('DEBUG')
endtestcase

sources = import('sourceset').source_set()
sources.add(when: 'CONFIG_UART', if_true: files('uart.c'))
sources.add(when: 'CONFIG_UNUSED', if_true: 'missing.c')
picked = sources.apply(parsed.data()).sources()

headers = {
  'autoconf.h': parsed.header('autoconf.h'),
  'data.h': configure_file(output: 'data.h', configuration: parsed.data()),
}
foreach name, header : headers
  test(name, executable(name.underscorify(), 'main.c', header, picked, c_args: f'-DHEADER=<@name@>'))
endforeach
test('json', find_program('python3'), args: [files('check.py'), parsed.json('config.json')], env: parsed.env())
