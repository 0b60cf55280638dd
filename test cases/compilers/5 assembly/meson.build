project('assembly', 'c')

if host_machine.cpu_family() != 'x86_64' or not add_languages('nasm', native: false, required: false)
  error('MESON_SKIP_TEST needs NASM on x86_64')
endif

nasm = meson.get_compiler('nasm')
assert(nasm.get_argument_syntax() == 'other')
assert(nasm.compiles('nop') and not nasm.compiles('mov 1, 2'))

test('all three link', executable('main', 'main.c', 'first.S', 'second.asm', c_args: '-DFIRST=40', nasm_args: '-DSTEP=1'))
