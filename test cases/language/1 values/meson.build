project('values', meson_version: '>=1.12')

# Integers are unbounded, and divide toward minus infinity.
assert(0x1F + 0o17 + 0b11 == 49)
assert(2 + 3 * 4 - 10 / 3 % 2 == 13)
assert([-7 / 2, -7 % 2, 7 / -2, 7 % -2, -6 / 2, -6 % 2] == [-4, 1, -4, -1, -3, 0])
big = 9007199254740991 + 2
assert(big.to_string() == '9007199254740993' and big.is_odd() and big > 9007199254740992)
assert(big * big / big == big and big - big == 0 and -big % 10 == 7 and -big / 2 == -4503599627370497)
assert((0 * -1).to_string() == '0')
assert([5.to_string(fill: 3), (-5).to_string(fill: 3), 255.to_string(format: 'hex', fill: 6)] == ['005', '-05', '0x00ff'])
assert([' 12 '.to_int(), '-0x_f'.to_int(), '010'.to_int(), '1_000'.to_int()] == [12, -15, 10, 1000])
assert([true.to_int(), false.to_string(), false.to_string('on', 'off')] == [1, 'false', 'off'])

# Literals.
assert('\x41\102\u0043\U00000044\N{LATIN CAPITAL LETTER E}' == 'ABCDE')
assert('\q\'' == '''\q''' + '\x27')
assert('''a\n
b'''.splitlines() == ['a\\n', 'b'])
count = 3
items = ['a', 1, {'k': true}]
assert(f'@count@ of @items@, user@host @count@@count@' == '3 of [\'a\', 1, {\'k\' : true}], user@host 33')
assert('@1@@0@ @@0@@'.format('@1@', false) == 'false@1@ @@1@@')

# Strings count code points.
word = 'a😀é'
assert(word[1] == '😀' and word[-1] == 'é' and word.substring(1, -1) == '😀')
assert(word.underscorify() == 'a__' and word.replace('', '.') == '.a.😀.é.')
assert('\uffff' < '😀' and {'😀': 1, '\uffff': 2}.values() == [2, 1])
assert(' a  b\t'.split() == ['a', 'b'] and 'a,,b'.split(',') == ['a', '', 'b'])
assert('xyaxy'.strip('yx') == 'a' and '\n a '.strip() == 'a' and 'a'.replace('a', '$&') == '$&')
assert('-'.join('a', ['b', ['c']]) == 'a-b-c' and 'Ab'.to_upper() + 'Ab'.to_lower() == 'ABab')
assert('abc'.startswith('ab') and 'abc'.endswith('bc') and 'abc'.contains('b') and 'x' not in 'abc')
assert('a' / 'b\\c' == 'a/b/c' and join_paths('a', '/b', 'c') == '/b/c')
assert('1.10'.version_compare('>1.9', '<2') and not '3.6'.version_compare('>=3.6.0'))

# Arrays and dictionaries.
numbers = [1, 2, 3, 4, 5]
assert(numbers.slice(1, -1) == [2, 3, 4] and numbers.slice(step: -2) == [5, 3, 1] and numbers.slice(3, 0, step: -1) == [4, 3, 2])
assert(numbers.get(-1) == 5 and numbers.get(9, [0]) == [0] and numbers.length() == 5)
assert([1, [2, [3]]].flatten() == [1, 2, 3] and [[2]].contains(2) and 2 not in [[2]])
table = {'z': 1, '__proto__': 2, '1' + '0': 3} + {'z': 4}
order = []
foreach key, value : table
  order += [key, value]
endforeach
assert(order == ['z', 4, '__proto__', 2, '10', 3] and table.keys() == ['10', '__proto__', 'z'])
assert(not table.has_key('constructor') and table.get('toString', 0) == 0)
assert(range(2, 20, 5)[-1] == 17)

# Adding in place must never show through another reference.
list = []
list += 1
alias = list
nested = [list]
flat = list.flatten()
by_name = get_variable('list')
list += 2
foreach item : list
  list += item
endforeach
list += list
assert([alias, nested, flat, by_name] == [[1], [[1]], [1], [1]] and list == [1, 2, 1, 2, 1, 2, 1, 2])
longer = alias + [2] + [3]
assert(alias == [1] and longer == [1, 2, 3])
table += {'a': 1}
earlier = table
table += {'b': 2}
assert('b' not in earlier)
