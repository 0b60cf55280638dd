project('dot-product', 'c', meson_version: '>=1.1', default_options: ['buildtype=release'])

features = import('features')
runtime = features.runtime()
kernel = features.multi_targets('dot.dispatch.h', 'dot.c',
  baseline: features.select(get_option('cpu-baseline')),
  dispatch: features.select(get_option('cpu-dispatch')),
  dependencies: runtime)

demo = executable('dot-product', 'main.c', link_with: kernel.static_lib('kernel'), dependencies: runtime)
test('all targets agree', demo)
