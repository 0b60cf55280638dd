project('dispatch-call', 'c', default_options: ['buildtype=release'])

features = import('features')
runtime = features.runtime()
step = features.multi_targets('step.dispatch.h', 'step.c',
  baseline: features.select('min'),
  dispatch: features.select('X86_V3 ASIMDDP VSX3 VXE'),
  dependencies: runtime)

# Where a loop this short lies in its cache line matters more than what is in it.
aligned = meson.get_compiler('c').get_supported_arguments('-falign-loops=64', '-falign-jumps=64')
executable('dispatch-call', 'main.c', c_args: aligned, link_with: step.static_lib('step'), dependencies: runtime)
