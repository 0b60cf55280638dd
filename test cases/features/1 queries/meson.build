project('queries', 'c')
features = import('features')

low = features.new('LOW', 1, args: ['-DMODE=a+x', '-DKEPT'], group: ['LOW_A', 'LOW_B'], test_code: files('probe.c'),
  extra_tests: {'LOW_YES': 'int main(void) { return 0; }', 'LOW_NO': 'void absent(void); int main(void) { absent(); }'})
high = features.new('HIGH', 2, implies: low, detect: [{'val': 'HIGH', 'match': 'LOW'}, 'MORE'],
  args: [{'val': '-DMODE=b', 'match': '-DMODE=', 'mfilter': '\+.*'}, '-DAFTER', ''])

assert(features.test(high, compiler: meson.get_compiler('c')) == [true, {
  'target_name': 'HIGH',
  'prevalent_features': ['HIGH'],
  'features': ['LOW', 'HIGH'],
  'args': ['-DKEPT', '-DMODE=b+x', '-DAFTER'],
  'detect': ['HIGH', 'MORE'],
  'defines': ['LOW', 'LOW_A', 'LOW_B', 'LOW_YES', 'HIGH'],
  'undefines': ['LOW_NO'],
  'is_supported': true,
  'is_disabled': false,
  'fail_reason': '',
}])
assert(not features.test(high, force_args: [], cached: false)[0], 'probe.c needs -DKEPT')

# What get() gives, update() takes.
assert(high.get('args')[0] == {'val': '-DMODE=b', 'match': '-DMODE=', 'mfilter': '\+.*', 'mjoin': ''})
assert(features.test(high.update(args: high.get('args')))[1]['args'] == ['-DKEPT', '-DMODE=b+x', '-DAFTER'])
assert(high.get('implies') == ['LOW'] and low.get('group') == ['LOW_A', 'LOW_B'])

beyond = features.new('BEYOND', 3, implies: high, args: '-mno-such-thing')
assert(features.test(beyond)[1]['fail_reason'].endswith('-mno-such-thing" are not supported'))
assert(features.test(beyond, anyfet: true)[1]['features'] == ['LOW', 'HIGH'])
low.update(disable: 'too old')
assert(features.test(high)[1]['is_disabled'])

# In a cycle, the order of the questions does not matter.
one = features.new('ONE', 5)
two = features.new('TWO', 5, implies: one)
one.update(implies: two)
assert(features.test(one)[1]['defines'] == ['TWO', 'ONE'])
assert(features.test(two)[1]['defines'] == ['ONE', 'TWO'])
one.update(test_code: 'not C')
assert(not features.test(one)[0] and not features.test(two)[0])
assert(features.sort(two, one, low) == [low, one, two])
assert(features.sort(low, two, one, reverse: true) == [one, two, low])
assert(features.implicit(one) == [one, two] and features.implicit_c(high) == [low, high])

# Forty features that all imply each other have too many paths to walk.
clique = []
foreach number : range(40)
  clique += features.new(f'N@number@', number)
endforeach
foreach member : clique
  member.update(implies: clique)
endforeach
assert(features.test(clique)[1]['defines'].length() == 40)

nothing = features.test([])
assert(nothing[0] and nothing[1]['args'] == [] and nothing[1]['defines'] == [])
assert(features.sort([]) == [] and features.implicit([]) == [] and features.implicit_c([]) == [])

testcase expect_error('.*may have only val, match, mfilter, mjoin', how: 're')
  features.new('X', 1, args: {'val': '-x', 'mach': 'y'})
endtestcase
testcase expect_error('.*without the key \'val\'', how: 're')
  features.new('X', 1, detect: {'match': 'y'})
endtestcase
testcase expect_error('.*takes one file, not 2', how: 're')
  features.new('X', 1, test_code: files('probe.c', 'probe.h'))
endtestcase
