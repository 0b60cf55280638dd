project('fallbacks', 'c')

# An optional dependency does not use a subproject unasked.
assert(not dependency('kaon-pear', required: false).found())
assert(not dependency('kaon-pear', required: false, fallback: []).found())
pear = dependency('kaon-pear', required: false, allow_fallback: true, static: true, default_options: {'ripe': true})
assert(pear.get_variable('library') == 'static' and pear.get_variable('ripe') == 'true')
assert(pear.name() == 'kaon-pear')
assert(not dependency('kaon-pear', static: false, required: false).found())

# Once the subproject is there, it answers optional requests too.
assert(dependency('kaon-quince', required: false).version() == '3.0')
assert(not dependency('kaon-quince', version: '>=4', required: false).found())

# All the names of one call come to stand for the same dependency.
assert(dependency('kaon-first', 'kaon-second', fallback: ['orchard', 'quince_dep']).found())
assert(dependency('kaon-second', allow_fallback: false).version() == '3.0')

# A subproject that fails leaves no override behind.
assert(not dependency('kaon-rotten', fallback: 'rotten', required: false).found())
assert(not dependency('kaon-rotten', required: false).found())

# A variable may hand out one of the subproject's folders, but only for the files that it installs.
static_library('recipe', pear.get_variable('datadir') / 'recipe.c')
testcase expect_error('.*secret.c\' belongs to another project', how: 're')
  static_library('secret', pear.get_variable('datadir') / 'secret.c')
endtestcase

assert(is_disabler(dependency('', required: false, disabler: true)))
assert(dependency('kaon-pear', required: get_option('fruit')).type_name() == 'not-found')

testcase expect_error('the dependency \'kaon-second\' has already been looked up')
  meson.override_dependency('kaon-second', pear)
endtestcase
testcase expect_error('the dependency \'kaon-plum\' was not found')
  dependency('kaon-plum', fallback: 'orchard')
endtestcase
testcase expect_error('the name of the dependency \'zlib >= 1\' has a condition in it')
  dependency('zlib >= 1')
endtestcase
testcase expect_error('dependency() takes \'fallback\' or \'allow_fallback\', not both')
  dependency('kaon-pear', fallback: 'orchard', allow_fallback: true)
endtestcase
