project('built in', 'c', meson_version: '>=1.7')

threads = dependency('Threads')
assert(threads.name() == 'threads' and threads.type_name() == 'system' and threads.version() == 'unknown')
assert(not dependency('threads', version: '<99', required: false).found())

openmp = dependency('openmp', language: 'c', version: '>=3.0')
zlib = dependency('zlib', method: 'system', version: '>=1.2')
assert(zlib.version() == dependency('zlib', method: 'pkg-config').version())
crypto = dependency('libcrypto', method: 'system', version: '>=1.1')

found = [threads, openmp, zlib, crypto]
foreach name : ['dl', 'iconv', 'intl', 'atomic']
  found += dependency(name)
endforeach
foreach method : ['pkg-config', 'config-tool', 'system']
  curses = dependency('curses', method: method, version: '>=5')
  test(method, executable(method, 'main.c', dependencies: [found, curses]))
endforeach

testcase expect_error('the dependency \'threads\' cannot be found with method \'pkg-config\'')
  dependency('threads', method: 'pkg-config')
endtestcase
testcase expect_error('the dependency \'glib-2.0\' does not differ by language')
  dependency('glib-2.0', language: 'c')
endtestcase
