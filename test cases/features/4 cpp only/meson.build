project('cpp only', 'cpp', default_options: ['cpp_std=c++11', 'warning_level=3', 'werror=true'])
features = import('features')

runtime = features.runtime(prefix: 'MY_')
keywords = {'baseline': features.select('min'), 'prefix': 'MY_', 'dependencies': runtime}
kernels = features.multi_targets('fill.h', 'fill.cpp', dispatch: features.select('SSE42 ASIMDDP VSX3'), kwargs: keywords)
kernels.extend(features.multi_targets('plain.h', 'plain.cpp', kwargs: keywords))

library = shared_library('kernels', 'threads.cpp', link_with: kernels.static_lib('variants'),
  dependencies: [runtime, dependency('threads')])
test('threads', executable('main', 'main.cpp', link_with: library))
