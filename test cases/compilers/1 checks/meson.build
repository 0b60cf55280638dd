project('checks', 'c', 'cpp', meson_version: '>=1.10', default_options: ['c_std=gnu99', 'cpp_std=c++14'])

off = get_option('auto_features').disable_if(true)
local = declare_dependency(include_directories: 'include', dependencies: declare_dependency(compile_args: '-DWIDE'))

foreach language : ['c', 'cpp']
  cc = meson.get_compiler(language)
  assert(cc.get_id() in ['gcc', 'clang'] and cc.get_argument_syntax() == 'gcc')
  assert(cc.get_linker_id().startswith('ld.'))
  assert(not cc.symbols_have_underscore_prefix())

  assert(cc.has_header('broken.h', include_directories: 'include'))
  assert(not cc.check_header('broken.h', include_directories: 'include'))
  assert(not cc.has_header('shapes.h'))
  assert(not cc.has_header('stdio.h', required: off))
  assert(cc.has_header_symbol('shapes.h', 'SIDES', dependencies: local))
  assert(not cc.has_header_symbol('shapes.h', 'circle', dependencies: local))

  shapes = {'prefix': ['#include <stddef.h>', '#include <shapes.h>'], 'dependencies': local}
  assert(cc.has_type('struct box', kwargs: shapes))
  assert(cc.has_members('struct box', 'height', 'width', kwargs: shapes))
  assert(not cc.has_member('struct box', 'depth', kwargs: shapes))
  assert(cc.get_define('GREETING', kwargs: shapes) == '"good \\"day\\"" + "x"')
  assert(cc.has_define('NOTHING', kwargs: shapes) and cc.get_define('NOTHING', kwargs: shapes) == '')
  assert(not cc.has_define('SIDES'))

  assert(cc.has_function('puts'))
  assert(cc.has_function('alloca'), 'a builtin counts')
  assert(cc.has_function('__builtin_expect'))
  assert(cc.has_function('say', prefix: '#include <stdio.h>\n#define say puts'), 'a macro for a function counts')
  assert(not cc.has_function('puts', prefix: '#include <stddef.h>'), 'the given headers must declare it')
  assert(not cc.has_function('puts', prefix: '#define __stub_puts\n#include <stdio.h>'), 'a stub does not count')

  assert(cc.get_supported_arguments('-Wall', '-Wno-such-thing', '-fno-common') == ['-Wall', '-fno-common'])
  assert(cc.first_supported_link_argument('-Wl,-z,no-such-thing', '-Wl,-z,now') == ['-Wl,-z,now'])
  assert(cc.get_supported_function_attributes('alias', 'format', 'dllexport') == ['alias', 'format'])

  warns = '#warning beware\nint x;'
  assert(cc.compiles(warns) and not cc.compiles(warns, werror: true))
  assert(not cc.links('int missing(void); int main(void) { return missing(); }'))
  assert(cc.links(files('program.c')), 'a file is compiled in its own language, beside its headers')
  ran = cc.run('#include <stdio.h>\nint main(void) { puts("out"); fputs("err", stderr); return 3; }')
  assert([ran.compiled(), ran.returncode(), ran.stdout(), ran.stderr()] == [true, 3, 'out\n', 'err'])
  assert(not cc.run('nonsense').compiled())
endforeach

c = meson.get_compiler('c')
assert(c.get_define('__STDC_VERSION__') == '199901L')
assert(c.get_define('__STDC_VERSION__', no_builtin_args: true) != '199901L')
assert(meson.get_compiler('cpp').has_header_symbol('utility', 'std::pair'))
