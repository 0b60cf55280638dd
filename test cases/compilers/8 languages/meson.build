project('languages')

assert(not add_languages('no-such-language', required: false))
assert(not add_languages('c', required: get_option('auto_features').disable_if(true)))
assert(add_languages('C'))
assert(meson.get_compiler('c', native: true).version() != '')
test('a language that was added later builds', executable('main', 'main.c', native: true))
