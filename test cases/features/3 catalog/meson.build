project('catalog', 'c')
if host_machine.cpu_family() != 'x86_64'
  error('MESON_SKIP_TEST: it names the features of x86_64')
endif
features = import('features')
cpu = features.catalog()

foreach text, expected : {
  'none': [],
  '': [],
  'min': ['SSE2'],
  'sse3,Avx2 + NEON VSX3': ['AVX2', 'SSE3'],
  'max -AVX': ['X86_V2', 'SSE42', 'SSE41', 'POPCNT', 'SSSE3', 'SSE3', 'SSE2', 'SSE'],
  'X86_V4 X86_V3 AVX2 F16C - FMA3 F16C + SSE3': ['AVX2', 'SSE3'],
  'max-SSE3 -POPCNT -SVE': ['SSE2', 'SSE'],
}
  names = []
  foreach feature : features.select(text)
    names += feature.get('name')
  endforeach
  assert(names == expected, f'"@text@" gave @names@')
endforeach
assert(cpu['SSE2'] in features.select('native') and cpu['SSE'] in features.select('native'))

level = features.test(cpu['X86_V3'])[1]
foreach name : ['SSE42', 'CX16', 'AVX2', 'FMA3', 'BMI2', 'X86_V2']
  assert(name in level['defines'], name)
endforeach
assert(features.test(cpu['X86_V4'], anyfet: true, force_args: '-march=nehalem')[1]['target_name'] == 'X86_V2')
assert(features.test(cpu['SVE'])[1]['is_disabled'])

cpu['AVX2'].update(disable: 'not wanted')
assert(features.test(features.select('X86_V3'))[1]['is_disabled'], 'select() gives the same objects')

testcase expect_error('the CPU feature \'BMI2\' is not a target of its own')
  features.select('BMI2')
endtestcase
runtime = features.runtime()
testcase expect_error('the prefix is \'MY_\' here, but \'\' in features.runtime()')
  features.multi_targets('a.h', 'meson.build', prefix: 'MY_', dependencies: runtime)
endtestcase
