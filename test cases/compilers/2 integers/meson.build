project('integers', 'c', 'cpp')

foreach language : ['c', 'cpp']
  cc = meson.get_compiler(language)
  assert(cc.sizeof('char[70000]') == 70000)
  assert(cc.sizeof('int32_t', prefix: '#include <stdint.h>', args: '-flto') == 4)
  assert(cc.sizeof('struct unknown') == -1)
  assert(cc.sizeof('char', args: ['-ansi', '-pedantic', '-Werror']) == 1)
  assert(cc.alignment('struct wide', prefix: 'struct wide { char c; } __attribute__((aligned(64)));') == 64)
  assert(cc.compute_int('-7 * SCALE', args: '-DSCALE=3') == -21)
  assert(cc.compute_int('1LL << 40') == 1099511627776)
  if not meson.is_cross_build()
    assert(cc.compute_int('twice(21)', prefix: 'static int twice(int n) { return 2 * n; }') == 42)
    assert(cc.compute_int('unknown') == -1)
  endif
endforeach
