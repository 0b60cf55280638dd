project('control flow', version: '2.1', meson_version: '>=1.12')

seen = []
foreach number : range(10)
  if number.is_odd()
    continue
  elif number == 6
    break
  else
    seen += number > 0 ? number : 'none'
  endif
endforeach
assert(seen == ['none', 2, 4])
assert(true or unknown_name)
assert(not (false and unknown_name))
total = 1 + \ # The line goes on.
  2
assert(total == 3)

subdir('early')
subdir('skipped', if_found: dependency('', required: false))
subdir('nested/deep')
assert(visited == ['early', 'deep'])

set_variable('made_' + 'up', [1])
assert(made_up == [1] and is_variable('made_up'))
unset_variable('made_up')
assert(get_variable('made_up', 'gone') == 'gone' and not is_variable('meson'))

off = disabler()
foreach result : [off + 1, not off, off.any_method(), off[0], true and off, 'a'.split([off]), off ? 1 : 2]
  assert(is_disabler(result))
endforeach
assert(not off.found())
if off
  error('no branch may run')
else
  error('no branch may run')
endif

assert(7.to_string(kwargs: {'fill': 2}) == '07' and 7.to_string(fill: default()) == '7')
assert(not import('no_such_module', required: false).found())
assert(is_disabler(import('no_such_module', required: false, disabler: true)))

testcase expect_error('.*on purpose', how: 're')
  error('on purpose')
endtestcase

message('values:', 1, [true, 'a'], get_option('auto_features'))
summary({'fast': true, 'kinds': ['a', 'b']}, section: 'Choices', bool_yn: true, list_sep: ', ')
