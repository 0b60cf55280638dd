project(
  'option types',
  version: files('VERSION'),
  meson_version: '>=1.2',
  license: 'MIT',
  default_options: {'shape': 'square', 'extras': ['a,b', 'c'], 'gloss': true, 'buildtype': 'minsize'},
)

assert(meson.project_version() == '4.5.6')
assert(meson.project_license() == ['MIT'])
assert(not meson.is_subproject() and not meson.is_cross_build())
assert(host_machine.cpu_family() == build_machine.cpu_family())

assert(get_option('colour') == 'dark red')
assert(get_option('loud'))
assert(get_option('shape') == 'square')
assert(get_option('depth') == -2)
assert(get_option('parts') == ['lid', 'base', 'hinge'])
assert(get_option('extras') == ['a,b', 'c'])
assert(get_option('polish').enabled())
assert(get_option('debug') and get_option('optimization') == 's')
assert(get_option('b_sanitize') == 'none')

glow = get_option('glow')
assert(glow == get_option('glow'))
assert(glow.auto() and glow.allowed())
assert(glow.require(false).disabled() and glow.require(true).auto())
assert(glow.enable_if(true).enabled() and glow.disable_if(true).disabled())
assert(glow.enable_auto_if(true).disable_auto_if(true).enabled())
assert(get_option('shine').enable_auto_if(true).disabled())
