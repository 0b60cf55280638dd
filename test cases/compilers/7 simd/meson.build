project('simd', 'c')

if host_machine.cpu_family() != 'x86_64'
  error('MESON_SKIP_TEST needs x86_64')
endif

found = import('unstable-simd').check(
  'kernel',
  sse3: 'sse3.c',
  neon: 'sse3.c',
  c_args: '-DRESULT=0',
  compiler: meson.get_compiler('c'),
)
assert(found[1].keys() == ['HAVE_SSE3'])
test('the library has both arguments', executable('main', 'main.c', link_with: found[0]))
