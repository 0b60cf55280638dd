project('rust', 'rust', default_options: 'rust_std=2021')

cfg = import('kconfig').load('finished.config')
settings = {'rust_args': cfg.rust_args(), 'rust_env': cfg.rust_env()}

test('plain', executable('plain', 'src/main.rs', kwargs: settings))
test('cargo', import('rust').workspace().package().executable(kwargs: settings))
