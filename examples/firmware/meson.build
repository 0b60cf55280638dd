project('firmware', 'c', 'rust', meson_version: '>=1.3', default_options: 'rust_std=2021')

cfg = import('kconfig').parse('Kconfig', config: get_option('config'), strict: true)

control = static_library(
  'control',
  'src/control.rs',
  rust_abi: 'c',
  rust_args: cfg.rust_args(),
  rust_env: cfg.rust_env(),
)

sources = import('sourceset').source_set()
sources.add(files('src/main.c'))
sources.add(when: 'CONFIG_BOARD_SPARROW', if_true: files('boards/sparrow.c'))
sources.add(when: 'CONFIG_BOARD_FALCON', if_true: files('boards/falcon.c'))
sources.add(when: 'CONFIG_RADIO', if_true: files('src/radio.c'))

firmware = executable(
  'firmware',
  cfg.header('autoconf.h'),
  sources.apply(cfg.data()).sources(),
  include_directories: 'src',
  link_with: control,
)
test('boot', firmware)
