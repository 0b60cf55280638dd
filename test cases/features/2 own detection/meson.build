project('own detection', 'c')
features = import('features')

base = features.new('BASE', 1, args: '-DLEVEL=1')
wide = features.new('WIDE', 10, implies: base, args: {'val': '-DLEVEL=2', 'match': '-DLEVEL='})
fused = features.new('FUSED', 20, implies: base)
absent = features.new('ABSENT', 30, test_code: 'not C')

targets = features.multi_targets('name.h', 'name.c', prefix: 'MY_', c_args: '-DPASSED_ON',
  baseline: base, dispatch: [absent, [wide, fused], wide, [wide, base], base])
targets.extend(features.multi_targets('deep/other.h', sources: 'other.c', prefix: 'MY_',
  baseline: [], dispatch: [wide, fused], keep_sort: true))
test('dispatch', executable('main', 'main.c', link_with: targets.static_lib('variants')))

assert(features.multi_targets('none.h', 'name.c', dispatch: absent).static_lib('none') == [])

testcase expect_error('the dispatched targets must come by falling interest, not as WIDE, FUSED')
  features.multi_targets('order.h', 'name.c', dispatch: [wide, fused])
endtestcase
testcase expect_error('two multi_targets() calls write the header \'name.h\'')
  features.multi_targets('name.h', 'other.c')
endtestcase
testcase expect_error('the header \'../up.h\' must be a file in the current build folder')
  features.multi_targets('../up.h', 'name.c')
endtestcase
testcase expect_error('the feature name \'SSE4.1\' cannot be part of a C macro')
  features.multi_targets('dot.h', 'name.c', dispatch: features.new('SSE4.1', 1))
endtestcase
testcase expect_error('.*may hold only features, and arrays of features', how: 're')
  features.multi_targets('text.h', 'name.c', dispatch: ['WIDE'])
endtestcase
